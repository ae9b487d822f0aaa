"""Imports point up the table in docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_package_imports_from_one_below_it():
    rows = re.findall(r"^\| (`\w+`(?:, `\w+`)*) \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.M)
    depth = {name: level for level, row in enumerate(rows) for name in re.findall(r"\w+", row)}
    downward = []
    for module in (ROOT / "xlcalc").rglob("*.py"):
        layer = module.relative_to(ROOT / "xlcalc").parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            imported = re.findall(r"^\s*(?:from|import) xlcalc\.(\w+)", module.read_text(encoding="utf-8"), re.M)
            downward += [(module.name, name) for name in imported if depth[name] > depth[layer]]
    assert downward == []
