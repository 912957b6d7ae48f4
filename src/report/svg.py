"""The colours and the elements of the picture."""

from collections.abc import Iterable
from dataclasses import dataclass

from .marks import EdgeMark
from .text import escaped

INK, MUTED, RULE, RING = "#1b2430", "#5b6675", "#d5dbe3", "#eef4fa"
COLOURS = {
    "earning": "#0f6cb0",
    "free": "#98a2b0",
    "unsold": "#c8500a",
    "road": "#7fb89a",
    "charge": "#8a3ab0",
}
FONT = "Helvetica, Arial, sans-serif"
DASHES = ' stroke-dasharray="5 5"'


@dataclass(frozen=True)
class Viewport:
    """The part of the image that holds the network, and the map from the layout to its pixels."""

    size: complex
    scale: float
    origin: complex

    def at(self, point: complex) -> complex:
        return self.origin + self.scale * point

    def points(self, line: Iterable[complex]) -> str:
        """A line of the layout, as SVG lists its points."""
        return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in map(self.at, line))

    @property
    def weight(self) -> float:
        """How much thinner the marks are where edges are short."""
        return max(0.3, min(1, self.scale / 40))


def arrow_size(mark: EdgeMark, view: Viewport) -> float:
    return (3.5 + 0.7 * mark.width) * view.weight


def arrow(at: complex, reach: complex, colour: str) -> str:
    corners = (at + reach * corner for corner in (1.2, -0.8 + 0.9j, -0.8 - 0.9j))
    outline = " ".join(f"{corner.real:.1f},{corner.imag:.1f}" for corner in corners)
    return f'<path class="arrow" d="M{outline}z" fill="{colour}"/>'


def stroke(kind: str, width: float) -> str:
    return (
        f'stroke="{COLOURS[kind]}" stroke-width="{width:.1f}"{DASHES if kind == "unsold" else ""}'
    )


def plate(centre: complex, size: complex) -> str:
    """The ground of a label that lies on a line."""
    corner = centre - size / 2
    return (
        f'<rect x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{size.real:.1f}" '
        'height="16" rx="4" fill="#fff" opacity=".85"/>'
    )


def text(
    words: str, at: complex, size: int, colour: str, *, bold: bool = False, charge: str = ""
) -> str:
    style = ' font-weight="bold"' if bold else ""
    style += ' xml:space="preserve"' if charge else ""  # Or some viewers drop the space before it.
    suffix = charge and f'<tspan fill="{COLOURS["charge"]}" font-weight="bold">{charge}</tspan>'
    return (
        f'<text x="{at.real:.1f}" y="{at.imag:.1f}" font-size="{size}" fill="{colour}"{style}>'
        f"{escaped(words)}{suffix}</text>"
    )
