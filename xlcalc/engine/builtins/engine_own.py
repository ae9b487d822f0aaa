"""The functions that are left to the engine, since it agrees with LibreOffice on them."""

from xlcalc.engine.builtins.registry import Table

TABLE = Table()

# These read their ranges in place, however long.
TABLE.add("SUM MIN MAX AVERAGE COUNT COUNTA PRODUCT SUMSQ MEDIAN STDEV VAR", "(r)", in_engine=True)
TABLE.add("SUMPRODUCT", "(a)", in_engine=True)
TABLE.add("COUNTBLANK", "g", in_engine=True)
TABLE.add("COUNTIF", "ge", in_engine=True)
TABLE.add("COUNTIFS", "(ge)", in_engine=True)
TABLE.add("SUMIF AVERAGEIF", "ge[g", in_engine=True)
TABLE.add("SUMIFS AVERAGEIFS MAXIFS MINIFS", "g(ge)", in_engine=True)
TABLE.add("VLOOKUP HLOOKUP", "vgn[b", in_engine=True)
TABLE.add("MATCH", "vg[n", in_engine=True)
TABLE.add("LOOKUP", "va[a", in_engine=True)
TABLE.add("LARGE SMALL", "gn", in_engine=True)
TABLE.add("PMT PV FV NPER", "nnn[nn")
