"""Moved to `optimise.digits`."""

from ..digits import round_up

__all__ = ["round_up"]
