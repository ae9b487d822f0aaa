"""Statistics of lists."""

from xlcalc.engine.builtins.registry import Table

TABLE = Table()
