"""How a result was made, for whoever cites or repeats it. No verdict rests on this."""

from dataclasses import dataclass, field

VERSION = "0.2.0"


@dataclass(frozen=True)
class Provenance:
    method: str
    options: dict[str, str] = field(hash=False)
    """Those that were given, by their names in Python."""
    seed: int | None = None
    version: str = VERSION

    @classmethod
    def of(cls, method: str, seed: int | None = None, **options: object) -> "Provenance":
        given = {name: str(value) for name, value in options.items() if value is not None}
        return cls(method, given, seed)
