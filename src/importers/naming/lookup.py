"""Which vertex a table means, where each goes by several names."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import islice
from typing import TypeAlias

from ...model.builder import plural, suggestion
from ...model.errors import InputError, quote
from ..tables.cells import Stored
from .spelling import by_spelling, composed, spaced, whole_text

OtherName: TypeAlias = tuple[str, str, str]
"""A kind of name, such as "id", a text of that kind, and the name of a vertex that has it."""

_Naming: TypeAlias = Mapping[str, Sequence[str]]
"""For each text, the names of the vertices that go by it."""

_OWN = "name"
_MAX_LISTED = 200
_MAX_COMPARED = 2_000_000
"""Pairs of an unknown name and a vertex that may be compared to find the nearest matches."""


class Lookup:
    """It knows a vertex by a name of any kind, and `for_table` narrows that down."""

    def __init__(
        self,
        spellings: Mapping[str, str],
        others: Iterable[OtherName],
        network_name: str,
        left_out: Mapping[str, str] | None = None,
    ) -> None:
        """`left_out` has a sentence for each name in the network's file that is no vertex."""
        owners: dict[str, dict[str, dict[str, None]]] = {}
        for kind, text, name in others:
            owners.setdefault(kind, {}).setdefault(text, {})[name] = None
        self._namings: dict[str, _Naming] = {_OWN: {t: (name,) for t, name in spellings.items()}}
        for kind, by_text in owners.items():
            found = {form: tuple(by_text[text]) for form, text in by_spelling(by_text).items()}
            self._namings[kind] = {**found, **self._namings.get(kind, {})}
        self._network_name, self._left_out = network_name, left_out or {}
        self._kind = _OWN
        self._owners = {t: n for each in reversed(self._namings.values()) for t, n in each.items()}

    def for_table(self, texts: Iterable[str], place: str, notices: list[str]) -> "Lookup":
        """For a table that holds `texts`: the kind of name that covers most of them.

        Other kinds may be mixed in, unless some text would then mean two different vertices.
        """
        if len(self._namings) == 1:
            return self
        used = sorted(set(texts))
        covered = {
            kind: sum(len(_owners(naming, text)) == 1 for text in used)
            for kind, naming in self._namings.items()
        }
        best, *others = sorted(covered, key=lambda kind: -covered[kind])
        owners, remark = dict(self._namings[best]), ""
        for kind in others:
            naming = self._namings[kind]
            if not any(_differ(owners.get(text, ()), names) for text, names in naming.items()):
                owners = {**naming, **owners}
            elif covered[kind] == covered[best]:
                for text in [t for t in used if _differ(_owners(owners, t), _owners(naming, t))][
                    :1
                ]:
                    remark = f", though {quote(text)} is also the {kind} of another"
        if remark or best != _OWN:
            notices.append(f"{place}: took each vertex by its {best}{remark}")
        lookup = copy(self)
        lookup._kind, lookup._owners = best, owners
        return lookup

    def knows(self, text: str) -> bool:
        """Whether any vertex goes by `text`, under any kind of name."""
        return any(_owners(naming, text) for naming in self._namings.values())

    def find(self, text: str) -> str | None:
        """The name of the one vertex that `text` means."""
        names = _owners(self._owners, text)
        return names[0] if len(names) == 1 else None

    def require(self, text: str, place: str) -> str:
        names = _owners(self._owners, text)
        if len(names) == 1:
            return names[0]
        if names:
            raise InputError(
                f"{place}: {len(names):,} vertices in {self._network_name} are called "
                f"{quote(text)}. Say which, as in {quote(names[0])} or {quote(names[1])}."
            )
        for kind, naming in self._namings.items():
            if _owners(naming, text):
                raise InputError(
                    f"{place}: {quote(text)} is the {kind} of a vertex in {self._network_name}, "
                    f"but most of this table goes by {self._kind}. Use one kind throughout."
                )
        raise InputError(self.describe_unknown({text: place}))

    def require_known(self, uses: Iterable[tuple[str, str]]) -> None:
        """Refuse at once all the (text, place) whose text no vertex goes by."""
        first_places: dict[str, str] = {}
        for text, place in uses:
            first_places.setdefault(text, place)
        if unknown := {text: p for text, p in first_places.items() if not self.knows(text)}:
            raise InputError(self.describe_unknown(unknown))

    def describe_unknown(self, places: Mapping[str, str]) -> str:
        """Each text, with its place and its nearest match."""
        names = list(map(composed, self._owners))
        by_outline = {_outline(name): name for name in reversed(names)}
        sentences, file = [], ""
        for number, (text, place) in enumerate(islice(places.items(), _MAX_LISTED)):
            if text in self._left_out:
                hint = f" {self._left_out[text]}"
            elif twin := by_outline.get(_outline(text)):
                hint = f" Did you mean {quote(twin)}?"
            else:
                hint = suggestion(text, names) if number * len(names) <= _MAX_COMPARED else ""
            if number:  # A file is named once.
                sentences.append(f"Nor {quote(text)}, at {place.removeprefix(f'{file}, ')}.{hint}")
            else:
                sentences.append(f"{place}: no vertex {quote(text)} in {self._network_name}.{hint}")
            file = re.split(r", (?:line|row) \d|, buyers\[", place)[0]
        if len(places) > _MAX_LISTED:
            sentences.append(f"Nor {plural(len(places) - _MAX_LISTED, 'more name')}.")
        return " ".join(sentences)

    def name_if_known(self, text: str, place: str) -> str:
        """As `require`, but a text that no vertex goes by is returned as it is."""
        return self.require(text, place) if self.knows(text) else str(text)


def _owners(naming: _Naming, text: str) -> Sequence[str]:
    """A data frame may save 1 as 1.0 or 1.000e+00, and a workbook may show it as 001."""
    return naming.get(text) or naming.get(
        text.number if isinstance(text, Stored) else whole_text(spaced(text)), ()
    )


def _outline(text: str) -> str:
    """Without case, accents, punctuation and leading zeros, in which files most often differ."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(filter(str.isalnum, letters)).lstrip("0") or text


def _differ(first: Sequence[str], second: Sequence[str]) -> bool:
    return bool(first and second) and set(first).isdisjoint(second)
