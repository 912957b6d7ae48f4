"""How large any input may be. The limits on numbers are in `model.numbers`."""

MAX_BYTES = 512 * 2**20
"""Of a file, and of a workbook or the files that are read of a feed, once unpacked."""

MAX_NESTING = 100
"""Of brackets in JSON and GML, and of elements in GraphML."""
