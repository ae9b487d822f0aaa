"""E/One's zone analysis, typed as plain numbers: found by its headings, and worked again."""

from typing import TYPE_CHECKING

from xlcalc.review.typed_table.printed import TypedTable, printed_tables
from xlcalc.workbook.model import Book

if TYPE_CHECKING:
    from xlcalc.firm.profile import Profile

__all__ = ["TypedTable", "check_typed_tables"]


def check_typed_tables(book: Book, profile: "Profile | None" = None) -> list[TypedTable]:
    tables = printed_tables(book)
    if not tables:
        return []
    from xlcalc.review.typed_table.verdict import check_table  # Late, as it loads numpy.

    return [check_table(table, profile) for table in tables]
