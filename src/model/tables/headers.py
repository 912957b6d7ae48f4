"""The names that columns usually have, in files and in data frames alike."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import dropwhile

from ..terms import TERM_NAMES
from .scales import without_scale

_ENDS = [
    pair.split("/")
    for pair in (
        *("u/v", "source/target", "from/to", "origin/destination", "orig/dest", "src/dst"),
        *("src/dest", "src/tgt", "start/end", "entry/exit", "tail/head", "source/sink"),
        *("departure/arrival", "von/nach", "start/ziel", "origen/destino", "origine/destination"),
        *("boarding/alighting", "station/next station", "stop/next stop", "1/2", "a/b"),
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
        {"amount"},
    ),
    "count": (
        {"count", "counts"},
        {"trips", "riders", "ridership", "passengers", "pax", "journeys", "vehicles", "buyers"}
        | {"customers", "demand", "volume", "flow", "traffic", "quantity", "qty", "anzahl"}
        | {"travellers", "travelers", "people", "users", "total trips", "total passengers"},
        {"weight", "multiplicity", "frequency", "freq", "n", "num", "number"},
        {"rides", "boardings"},
    ),
    "price": (
        {"price", "prices"},
        {"toll", "tolls", "fare", "tariff", "preis", "prix", "precio"},
    ),
}
_KNOWN = {name for groups in (_ENDS, *_AMOUNTS.values()) for group in groups for name in group}
_NOUNS = {"station", "stop", "node", "vertex", "zone", "city", "plaza", "endpoint", "point", "var"}
_KEYS = {"name", "id", "code", "key", "index", "ref", "type", "class", "category"}
_NUMBERS = {"number", "num", "no", "nr", "n"}
_QUALIFIERS = (
    {"edge", "trip", "passenger", "buyer", "amount", "ticket", "of", "per", "day", "in"}
    | {"avg", "average", "mean", "median", "max", "maximum", "daily", "weekday", "monthly"}
    | {"annual", "estimated", "usd", "eur", "gbp"}
)
_FILLER = _NOUNS | _NUMBERS | _QUALIFIERS | {"name", "id", "code"}
_SUMS = {"sum", "total", "summe", "von", "somme", "suma", "de"}
_TERMS = {term.replace("_", ""): term for term in TERM_NAMES}
_PIVOT = re.compile(
    r"(sum|count|counta|average|avg|mean|median|min|max)(?: of | - |(?=\())(.+)", re.IGNORECASE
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
    filled = {column: cell for column, cell in enumerate(cells) if cell}
    words = {c: "" if _is_key(cell) else _words(without_scale(cell)) for c, cell in filled.items()}
    # A pivot table's count of rows serves only where no column counts buyers.
    tallies = [column for column, cell in filled.items() if "count" in aggregate(cell)[0]]
    gists = {column: _amount_gist(cell, words[column], role) for column, cell in filled.items()}
    for names in _AMOUNTS[role]:
        for keys in (words, gists):
            if found := [c for c, key in keys.items() if key in names and c not in tallies]:
                return found
    return tallies if role == "count" else []


def term_of(header: str) -> str | None:
    """Which of `TERM_NAMES` a header spells, as do "Fixed Cost", "maxPrice ($)" and "one-way"."""
    return _TERMS.get(_words(header).replace(" ", ""))


def names_an_amount(cell: str) -> bool:
    return any(amount_columns([cell], role) for role in ("budget", "count"))


def aggregate(cell: str) -> tuple[str, str]:
    """The function and its field, in a header such as "Sum of Trips" or "avg(fare)"."""
    if not (match := _PIVOT.fullmatch(cell[:100])):
        return "", cell
    field = match[2][1:].removesuffix(")") if match[2].startswith("(") else match[2]
    return match[1].lower(), field


def is_sum_of(cell: str, role: str) -> bool:
    function, field = aggregate(cell)
    return function == "sum" and bool(amount_columns([field], role))


def _is_key(cell: str) -> bool:
    """Whether a known word is followed by a sign of a key, as in "Fare (zone)" or "Fare #"."""
    remark = re.search(
        r"[(\[] *(\w+[ _](?=(?:id|code|no)\b))?(\w+)\.? *[)\]]", cell[:100].casefold()
    )
    return bool(remark and remark[2] in _KEYS | _NOUNS | {"no", "nr"}) or (
        cell.endswith("#") and not cell.rstrip("# ").casefold().endswith(("s", "count"))
    )


def _amount_gist(cell: str, text: str, role: str) -> str:
    """The last noun says what a column holds: a "zone fare" is money, and a "fare zone" is not."""
    function, field = aggregate(cell)
    if function == "sum" and role != "count":
        return ""
    if text and function:
        text = _words(without_scale(field)) or text
    spare = _QUALIFIERS | (_SUMS if role == "count" else set())
    words = [word for word in text.split() if word not in spare]
    if role == "count":
        words = [word for word in words if not re.fullmatch(r"(19|20)\d\d", word)]
        # "No. of trips" and "trips no." are counts, "flow no." and "stop count" not.
        if len(words) == 2 and words[1] in _NUMBERS and words[0].endswith("s"):
            words.pop()
        words = list(dropwhile(_NUMBERS.__contains__, words))
        if words[-1:] in (["count"], ["counts"]) and len(words) == 2:
            return next((w for w in (words[0], f"{words[0]}s") if w in _AMOUNTS[role][1]), "")
    return " ".join(dropwhile(_NOUNS.__contains__, words))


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
