"""How large an input may be. The limits on numbers are in `model.numbers`."""

MAX_BYTES = 512 * 2**20
"""Of a file, and of a workbook once unpacked."""

MAX_NESTING = 100
"""Of brackets in JSON and GML, and of elements in GraphML."""

MAX_CELLS = 50_000_000
"""Of a worksheet, counting the empty cells before each filled one."""

MAX_COLUMNS = 16_384
"""Of a table in text. A worksheet can have no more either."""
