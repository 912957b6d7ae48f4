"""The names that columns usually have."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_ENDS = [
    pair.split("/")
    for pair in (
        *("u/v", "source/target", "from/to", "origin/destination", "orig/dest", "src/dst"),
        *("src/dest", "src/tgt", "start/end", "entry/exit", "tail/head", "source/sink"),
        *("departure/arrival", "von/nach", "start/ziel", "origen/destino", "origine/destination"),
        *("1/2", "a/b"),
    )
]
_NEED_A_NOUN = {"1", "2", "a", "b"}
"""These make a header only as in "Station A": alone, they are more likely to be vertices."""

# Earlier groups win, so that a table with both a budget and a fare is not ambiguous.
_AMOUNTS = {
    "budget": (
        {"budget", "budgets"},
        {"wtp", "willingness to pay", "valuation", "reservation price"},
        {"fare", "fares", "price", "toll", "value", "cost", "tariff", "preis", "prix", "precio"},
    ),
    "count": (
        {"count", "counts"},
        {"trips", "riders", "ridership", "passengers", "pax", "journeys", "vehicles", "buyers"}
        | {"customers", "demand", "volume", "flow", "traffic", "quantity", "qty", "anzahl"}
        | {"travellers", "travelers", "people", "users", "total trips", "total passengers"},
        {"weight", "multiplicity", "frequency", "n", "num", "number"},
    ),
    "price": ({"price", "prices"}, {"toll", "tolls", "fare", "tariff", "preis", "prix", "precio"}),
}
_KNOWN = {name for groups in (_ENDS, *_AMOUNTS.values()) for group in groups for name in group}
_NOUNS = {"station", "stop", "node", "vertex", "zone", "city", "plaza", "endpoint", "point"}
_FILLER = (
    _NOUNS
    | {"name", "id", "code", "edge", "trip", "passenger", "buyer", "amount", "ticket"}
    | {"avg", "average", "mean", "max", "maximum", "daily", "weekday", "monthly", "annual"}
    | {"number", "num", "no", "n", "of", "per", "day", "in", "usd", "eur", "gbp"}
)


def end_columns(cells: Sequence[str], usual: tuple[str, str]) -> tuple[list[int], list[int]]:
    """The best candidates for the two columns of vertices. Names that make a pair come first."""
    for keys in ([_words(cell) for cell in cells], [_gist(cell) for cell in cells]):
        pairs = list(filter(set(keys).issuperset, _ENDS))
        if pairs := [list(usual)] if list(usual) in pairs else pairs:
            break
    first, second = (
        [column for column, key in enumerate(keys) if key in names]
        for names in zip(*(pairs or _ENDS), strict=True)
    )
    return first, second


def amount_columns(cells: Sequence[str], role: str) -> list[int]:
    """The best candidates for the column of budgets, counts or prices."""
    for names in _AMOUNTS[role]:
        for key in (_words, _gist):
            if found := [column for column, cell in enumerate(cells) if key(cell) in names]:
                return found
    return []


@lru_cache(maxsize=4096)
def _words(cell: str) -> str:
    """The cell without case, punctuation or a unit in brackets: "FareUSD ($)" is "fare usd"."""
    text = re.sub(r"\(.*?\)|\[.*?\]", " ", unicodedata.normalize("NFKC", cell[:100]))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-zA-Z]|[A-Z]$)", " ", text).casefold()
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", text))
    if words in _NEED_A_NOUN:
        return ""
    return cell.casefold() if cell.casefold() in _KNOWN else words


@lru_cache(maxsize=4096)
def _gist(cell: str) -> str:
    words = _words(cell).split()
    gist = " ".join(word for word in words if word not in _FILLER)
    return "" if gist in _NEED_A_NOUN and _NOUNS.isdisjoint(words) else gist
