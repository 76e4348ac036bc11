"""The largest input that is taken. Beyond a limit it is refused at once; quantities are limited in `quantity`."""

GIB = 2**30

MAX_FILE_BYTES = 2 * GIB
MAX_UNPACKED_BYTES = 2 * GIB
MAX_PACKING_RATIO = 200
SMALL_UNPACKED_BYTES = GIB // 16
"""Up to this size, a gzip file or a workbook may swell by any ratio."""
MAX_ROWS = 30_000_000
MAX_COLUMNS = 5_000
MAX_CELLS = 200_000_000
MAX_WORKBOOK_BYTES = GIB
MAX_WORKBOOK_CELLS = 30_000_000
MAX_BILL_DEPTH = 1_000
