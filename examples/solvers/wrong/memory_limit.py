"""memory-limit: it fills a table of 4 GiB."""

table = [b"\x01" * 2**20 + bytes([row % 256]) for row in range(4096)]
