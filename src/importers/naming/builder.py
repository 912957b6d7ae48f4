"""An instance in the making, whose names come from files."""

from functools import cached_property

from ...model.builder import InstanceBuilder, plural
from ...model.errors import InputError, quote
from ...model.instance import Instance
from .lookup import Lookup, OtherName
from .spelling import by_spelling, composed


class FileBuilder(InstanceBuilder):
    """Buyers are added under the names that `lookup` gives."""

    def __init__(self, network_name: str) -> None:
        super().__init__(network_name)
        self.other_names: list[OtherName] = []
        self.unselected: set[str] = set()
        """Names that tables may use, though their stations are left out, with their buyers."""
        self.left_out: dict[str, str] = {}
        """Names in the network's file that are no vertices, and a sentence that says why."""
        self.doubtful_vertices: dict[str, str] = {}
        """Vertices that may be marks for missing values, and the error if no buyer names one."""
        self.gates: dict[tuple[str, str], str] = {}
        """The station and the gate of each edge that is an access charge, and its place."""
        self._first_spelling: dict[str, str] = {}
        self._dropped: list[str] = []

    @cached_property
    def lookup(self) -> Lookup:
        """Use it once all the edges are in."""
        names = [*map(str, self._vertices), *sorted(self.unselected)]
        return Lookup(by_spelling(names), self.other_names, self.network_name, self.left_out)

    @property
    def has_one_way_edges(self) -> bool:
        return any(terms and terms.one_way for _, _, terms in self._edges)

    def declare(self, name: str, place: str) -> None:
        """Add a vertex that the file lists by itself, and so is distinct however it looks."""
        self._first_spelling.setdefault(composed(name), name)
        super().add_vertex(name, place)

    def add_vertex(self, label: object, place: str) -> int:
        if label not in self._vertices:
            label = self._first_spelling.setdefault(composed(str(label)), str(label))
        return super().add_vertex(label, place)

    def vertex(self, label: object, place: str) -> int:
        if label not in self._vertices:
            label = self.lookup.require(str(label), place)
        return super().vertex(label, place)

    def keeps(self, source: str, target: str, place: str) -> bool:
        """Whether a trip is between selected stations. The others are counted for a notice."""
        if source in self.unselected or target in self.unselected:
            self._dropped.append(place)
            return False
        return True

    def build(self) -> Instance:
        if self._dropped:
            self.notices.append(
                f"left out {plural(len(self._dropped), 'row')} of buyers with an end that the "
                f"selected routes do not serve, starting at {self._dropped[0]}"
            )
        self._check_names()
        return Instance(
            **self.fields(), access_edges=self._access_edges(), other_names=tuple(self.other_names)
        )

    def _check_names(self) -> None:
        for name, message in self.doubtful_vertices.items():
            vertex = self._vertices[name]
            if self._buyers and not any(vertex in (b.source, b.target) for b in self._buyers):
                raise InputError(message)
        self.notice_look_alikes()

    def _access_edges(self) -> tuple[int, ...]:
        incident: dict[int, list[tuple[int, int, int]]] = {}
        for edge, (u, v, _) in enumerate(self._edges if self.gates else ()):
            for end in (u, v):
                incident.setdefault(end, []).append((edge, u, v))
        edges: dict[int, int] = {}
        for (station, gate), place in self.gates.items():
            ends = self.vertex(station, place), self.vertex(gate, place)
            found = incident.get(ends[1], [])
            if [each[1:] for each in found] != [ends] or ends[0] in edges:
                raise InputError(
                    f"{place}: a station has one gate, and the gate's only edge must be "
                    f"{quote(station)} - {quote(gate)}"
                )
            edges[ends[0]] = found[0][0]
        return tuple(sorted(edges.values()))
