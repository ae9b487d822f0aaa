"""The sizes past which a file is refused, so that no file can exhaust the machine."""

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_FORMULAS = 2_000_000
MAX_CELLS = 4_000_000
# A shared formula is stored once, but takes room for each cell that uses it.
MAX_FORMULA_CHARACTERS = 200_000_000
# Of XML that is held whole. A node takes about 130 bytes.
MAX_XML_NODES = 10_000_000
MAX_ZONES = 5_000
# In a file of zones, a curve or a catalogue
MAX_TABLE_ROWS = 5_000
MAX_TABLE_CELLS = 1_000_000

# Excel's own
MAX_TEXT_LENGTH = 32_767
