"""What sets an edge apart from the paper's: a direction, a fixed cost, and limits on its price."""

from dataclasses import dataclass, replace
from fractions import Fraction

from .errors import InputError, quote
from .numbers import format_number

TERM_NAMES = ("one_way", "fixed_cost", "min_price", "max_price")

_FLAGS = {
    **dict.fromkeys(("true", "yes", "1", "1.0"), True),
    **dict.fromkeys(("false", "no", "0", "0.0"), False),
}


@dataclass(frozen=True, slots=True)
class Terms:
    """The defaults are the paper's model."""

    one_way: bool = False
    """Whether the edge runs only from its first vertex to its second."""
    fixed_cost: Fraction = Fraction(0)
    """What a buyer bears besides the price. The seller gets none of it."""
    min_price: Fraction = Fraction(0)
    max_price: Fraction | None = None
    """None for no limit, and 0 for a free road."""

    def allows(self, price: Fraction) -> bool:
        return self.min_price <= price and (self.max_price is None or price <= self.max_price)

    def given(self) -> dict[str, object]:
        """The fields that differ from the paper's model."""
        values = {name: getattr(self, name) for name in TERM_NAMES}
        return {name: value for name, value in values.items() if value != getattr(PLAIN, name)}

    def require_consistent(self, place: str) -> None:
        if self.max_price is not None and self.max_price < self.min_price:
            raise InputError(
                f"{place}: min_price {format_number(self.min_price)} is above "
                f"max_price {format_number(self.max_price)}, so no price is allowed"
            )

    def within(self, limits: "Terms", has_minimum: bool) -> "Terms":
        """With each of `limits` that the edge lacks, unless its own other limit rules that out."""
        terms = self
        if not has_minimum and self.allows(limits.min_price):
            terms = replace(terms, min_price=limits.min_price)
        if (
            self.max_price is None
            and limits.max_price is not None
            and self.allows(limits.max_price)
        ):
            terms = replace(terms, max_price=limits.max_price)
        return terms


PLAIN = Terms()


def parse_flag(value: object, place: str) -> bool:
    flag = _FLAGS.get(str(value).strip().lower())
    if flag is None:
        raise InputError(f"{place}: expected true or false, found {quote(value)}")
    return flag
