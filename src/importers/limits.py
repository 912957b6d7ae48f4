"""How large a table, workbook or feed may be, within `documents.limits`."""

MAX_CELLS = 50_000_000
"""That the sheets which are read of a workbook may span."""

MAX_IDLE = 5_000_000
"""Of a workbook's empty cells and other XML that take time to read and give no value."""

MAX_ROWS = 1_048_576
"""Of a worksheet, by its format."""

MAX_FEED_LINES = 20_000_000
"""Of each file in a feed."""

MAX_COLUMNS = 16_384
"""Of a table in text. A worksheet can have no more either."""
