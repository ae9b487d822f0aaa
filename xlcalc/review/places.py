"""Cells by their addresses, and findings that stand at one."""

from dataclasses import replace

from xlcalc.engine import Address
from xlcalc.review.findings import Finding
from xlcalc.workbook.model import Book, Cell


def cell_at(book: Book, address: Address | None) -> Cell:
    """An empty cell stands for one that is blank, or was deleted."""
    sheet = book.sheet(address.sheet) if address else None
    return (sheet.cells.get(address[1:]) if sheet and address else None) or Cell()


def at(address: Address | None, finding: Finding) -> Finding:
    return finding if address is None else replace(finding, sheet=address.sheet, cell=address.cell)
