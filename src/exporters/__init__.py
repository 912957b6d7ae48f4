"""Writers of other people's formats: tables, workbooks and graphs."""
