"""Readers of other people's files, and all guessing: tables, workbooks, feeds and graphs."""
