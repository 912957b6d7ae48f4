"""CSV, TSV, edge lists and workbooks, as people save them."""
