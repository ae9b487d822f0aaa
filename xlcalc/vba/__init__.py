"""The VBA inside a live workbook: thin functions that forward each call to the add-in."""

from xlcalc.vba.embed import with_forwarders
from xlcalc.vba.recognise import is_ours

__all__ = ["is_ours", "with_forwarders"]
