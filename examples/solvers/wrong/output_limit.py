"""output-limit: its list of prices never ends."""

print('{"prices": [')
while True:
    print("0, " * 10_000)
