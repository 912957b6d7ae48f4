"""Scales in headers and titles, as in "Passengers (thousands)"."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from ..errors import InputError, quote

_WORDS = {
    2: "hundreds?",
    3: "thousands?|thous?|ths|thsd|tsd|tausend|tusen|duizend|milliers|migliaia|milhares|tys|k",
    5: "lakhs?",
    6: "millions?|millionen|millones|milioni|mio|mln|mn",
    7: "crores?",
    9: "billions?|bn",
}
_UNCLEAR = re.compile(r"[(\[](?:in |en )?[$€£]?(?:m|mm|mill?|miles|tens|dozens?|\d+[km])\.?[)\]]")
"""Most could be millions or thousands, by the language. For a fixed cost they may be lengths."""

_NUMBER = r"10 ?(?:\^|\*\*) ?\d|1e\+?0?\d|1(?:[,.' ]?0)++|0(?:[,.' ]?00)++"
_SCALE = (
    rf"(?<![^\W_])(?P<lead>in |en |units?: |per |x ?|[×*/] ?|')?[$€£]?"
    rf"(?:(?P<number>{_NUMBER})(?P<plural>'?s)?|(?P<word>{'|'.join(_WORDS.values())}))(?![^\W_])"
)
_ANYWHERE = re.compile(_SCALE)
_SUPERSCRIPT = re.compile("(?<=10)(?=[²³⁴-⁹])")


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("^", text[:300]))
    text = re.sub("(?<=[a-z]{2})(?=(?:In)?(?:Thousand|Million))|(?<=In)(?=[TM])", " ", text)
    return text.replace("’", "'").replace("_", " ").casefold()


def _scales(text: str, in_prose: bool) -> list[re.Match[str]]:
    return [match for match in _ANYWHERE.finditer(text) if _is_scale(match, in_prose)]


def _is_scale(match: re.Match[str], in_prose: bool) -> bool:
    """A header may give its scale bare. Prose must say "in", or put it in brackets."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    lead, number, word = (match["lead"] or "").strip(), match["number"], match["word"]
    opens = before.rstrip(" $€£").endswith(("(", "["))
    is_bracketed = opens and after.lstrip(" .$€£").startswith((")", "]"))
    if word:
        is_plural = word in ("thousands", "millions") and after[:4] in ("", " of ")
        return not in_prose or (len(word) > 2 and bool(lead or is_bracketed or is_plural))
    if re.search(r"\d[-–:/,.' ]?$", before) or re.match(r"[-–:/,.]\d", after):
        return False  # It is part of a time, a date or a longer number.
    if lead in ("x", "×", "*") or match["plural"]:
        return True
    if number in ("10", "100"):
        return opens and bool(lead) and lead != "'"
    return bool(lead) or is_bracketed or (not in_prose and (opens or number != "1000"))


def without_scale(header: str) -> str:
    """The header's other words."""
    text = _plain(header)
    if not (found := _scales(text, in_prose=False)):
        return header
    return f"{text[: found[0].start()]} {text[found[0].end() :]}"


def header_scale(text: str, role: str, place: str) -> int:
    """What the numbers under a header or a unit are to be multiplied by."""
    plain = _plain(text)
    is_unclear = role != "fixed_cost" and _UNCLEAR.search(plain)
    return _factor(_scales(plain, in_prose=False), bool(is_unclear), text, place)


def stated_scale(
    remarks: Iterable[tuple[str, str]], is_header: Callable[[str], bool]
) -> tuple[int, str, str] | None:
    """The scale that titles or notes state, from (text, place), with the text and the place."""
    stated = None
    for text, place in remarks:
        factor = _factor(_scales(_plain(text), in_prose=True), False, text, place)
        if factor == 1 and is_header(text):
            factor = header_scale(text, "", place)
        if factor != 1:
            if stated and stated[0] != factor:
                raise InputError(f"{place}: {quote(text)} and {quote(stated[1])} give two scales")
            stated = stated or (factor, text, place)
    return stated


def _factor(found: list[re.Match[str]], is_unclear: bool, text: str, place: str) -> int:
    """A rate, as in "per 1,000", is no scale that can be applied."""
    is_rate = any(match["lead"] and match["lead"].strip() in ("per", "/") for match in found)
    has_multiple = any(re.search(r"(?<!\d)\d{1,3} ?$", m.string[: m.start()]) for m in found)
    if is_unclear or is_rate or has_multiple or len(found) > 1:
        raise InputError(
            f"{place}: the scale of {quote(text)} is unclear. "
            'Write it like "(thousands)", or give the numbers in full.'
        )
    if not found:
        return 1
    if word := found[0]["word"]:
        return next(int(10**power) for power, words in _WORDS.items() if re.fullmatch(words, word))
    number = found[0]["number"]
    return int(10 ** (int(number[-1]) if re.search(r"[\^*e]", number) else number.count("0")))
