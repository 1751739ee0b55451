"""A picture as plain geometry. A point is a complex number x + iy, in the model's units."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Points
from femcore.present.text import printable

Owner: TypeAlias = tuple[str, str] | None  # a table of the model, such as "members", and a name in it

FONT, FONT_SIZE, TITLE_SIZE = "DejaVu Sans", 8.5, 11.0
_WIDTH, _HEIGHT = 520.0, 380.0  # the room for the structure itself, in typographic points
INK, GREY, BLUE, RED, AMBER, GREEN = "#1c2733", "#66727f", "#1762a8", "#c0392b", "#a35d00", "#1d7a55"
VIOLET = "#7a3fa8"


class Style(NamedTuple):
    line: str | None
    width: float = 0.8
    fill: str | None = None
    opacity: float = 1.0  # of the fill
    dashed: bool = False


# In the order of painting.
STYLES = {
    "depth": Style("#b4bec8", 0.5, "#e6ebf0"),
    "path": Style("#f6d9a8", 7.0),
    "positive": Style(None, fill=BLUE, opacity=0.2),
    "negative": Style(None, fill=RED, opacity=0.2),
    "load area": Style(None, fill=AMBER, opacity=0.09),
    "tension": Style(None, fill=BLUE, opacity=0.5),
    "compression": Style(None, fill=RED, opacity=0.5),
    "dimension": Style(GREY, 0.4),
    "undeformed": Style("#a7b1bb", 1.0),
    "ground": Style(GREY, 0.6),
    "support": Style(INK, 0.9),
    "positive line": Style(BLUE, 1.0),
    "negative line": Style(RED, 1.0),
    "clamp": Style(INK, 1.7),
    "beam": Style(INK, 1.7),
    "bar": Style(INK, 0.9),
    "one-way": Style(INK, 0.9, dashed=True),
    "cable": Style(GREEN, 1.0),
    "link": Style(GREEN, 1.0, dashed=True),
    "offset": Style(GREY, 3.4),
    "not checked": Style(GREY, 2.0, dashed=True),
    "lightly used": Style(BLUE, 3.0),
    "well used": Style(GREEN, 3.0),
    "fully used": Style("#e39b17", 3.0),
    "overused": Style(RED, 3.6),
    "deformed": Style(BLUE, 1.7),
    "deformed bar": Style(BLUE, 1.0),
    "slack": Style(BLUE, 0.8, dashed=True),
    "load": Style(AMBER, 0.8),
    "load head": Style(AMBER, 0.4, AMBER),
    "reaction": Style(GREEN, 1.2),
    "reaction head": Style(GREEN, 0.4, GREEN),
    "joint": Style(INK, 0.8),
    "dot": Style(None, fill=INK),
    "hinge": Style(INK, 0.9, "#ffffff"),
    "restraint line": Style(VIOLET, 1.2, dashed=True),
    "lateral restraint": Style(VIOLET, 0.9, "#ffffff"),
    "twist restraint": Style(None, fill=VIOLET),
    "plastic hinge": Style("#ffffff", 0.8, RED),
    "leader": Style(GREY, 0.4),
}


class Wish(NamedTuple):
    """A label near `anchor`, best in the direction `towards`; those of highest `rank` choose first. It is left out
    if there is no room, or if one of its `kin` (by default, the same text) already stands within `alone` points.

    `along` runs from one end of a bar to the other, for a label that is to lie beside it where it fits."""

    anchor: complex
    text: str
    colour: str
    towards: complex
    rank: float
    alone: float
    along: complex
    kin: str
    owner: Owner


class Shape(NamedTuple):
    points: Points
    owner: Owner


class Label(NamedTuple):
    centre: complex
    text: str
    colour: str
    direction: complex = 1
    owner: Owner = None


@dataclass
class Scene:
    """`pt` is one typographic point in the model's units: symbols and letters keep their size on any structure."""

    pt: float
    title: str = ""
    caption: str = ""
    shapes: dict[str, list[Shape]] = field(default_factory=dict)
    wishes: list[Wish] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    owner: Owner = None

    @classmethod
    def around(cls, points: Points, title: str = "", caption: str = "") -> "Scene":
        return cls(float(max(np.ptp(points.real) / _WIDTH, np.ptp(points.imag) / _HEIGHT)), title, caption)

    def on(self, table: str, name: str) -> "Scene":
        """The same picture, in which all that is drawn now belongs to this node, member or link."""
        return Scene(self.pt, self.title, self.caption, self.shapes, self.wishes, self.labels, (table, name))

    def draw(self, style: str, points: ArrayLike) -> None:
        self.shapes.setdefault(style, []).append(Shape(np.asarray(points, dtype=complex), self.owner))

    def stamp(self, style: str, at: complex, shape: ArrayLike, direction: complex = 1) -> None:
        """A symbol given in points, with its x axis turned to `direction`."""
        self.draw(style, at + self.pt * direction * np.asarray(shape))

    def wish(
        self,
        anchor: complex,
        text: str,
        colour: str = INK,
        towards: complex = 1j,
        rank: float = 0,
        alone: float = 0,
        along: complex = 0,
        kin: str = "",
    ) -> None:
        self.wishes.append(
            Wish(complex(anchor), printable(text), colour, unit(towards), rank, alone, along, kin or text, self.owner)
        )

    def painted(self) -> list[tuple[str, Style, list[Points]]]:
        kept = (name for name in STYLES if name in self.shapes)
        return [(name, STYLES[name], [shape.points for shape in self.shapes[name]]) for name in kept]

    def all_points(self) -> Points:
        return np.concatenate([shape.points for shapes in self.shapes.values() for shape in shapes])

    def to_dict(self) -> dict[str, Any]:
        """Plain data, in the order of painting. Points are x, y, x, y, ... and a style with a fill closes them."""
        layers = [
            {
                "name": name,
                **style._asdict(),
                "shapes": [
                    {"points": np.ascontiguousarray(points).view(float).tolist(), "owner": owner}
                    for points, owner in self.shapes[name]
                ],
            }
            for name, style in STYLES.items()
            if name in self.shapes
        ]
        labels = [
            {
                "x": at.real,
                "y": at.imag,
                "text": text,
                "colour": colour,
                "degrees": degrees_of(direction),
                "owner": owner,
            }
            for at, text, colour, direction, owner in self.labels
        ]
        return {"pt": self.pt, "title": self.title, "caption": self.caption, "layers": layers, "labels": labels}


def degrees_of(direction: complex) -> float:
    return math.degrees(math.atan2(direction.imag, direction.real))


def unit(vector: complex) -> complex:
    return complex(vector / abs(vector)) if vector else 1j


def dot(first: Any, second: Any) -> Any:
    return (first * np.conj(second)).real
