"""Data frames and Python's other tables: the usual headers, reading them, and handing them over."""
