"""Reading and writing files. docs/formats.md describes them."""

from .read import read_certificate, read_instance, read_prices
from .write import write_certificate, write_instance, write_result

__all__ = [
    "read_certificate",
    "read_instance",
    "read_prices",
    "write_certificate",
    "write_instance",
    "write_result",
]
