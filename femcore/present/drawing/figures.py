"""Scenes as matplotlib figures, without pyplot and its global state."""

import io
import os
import warnings
from pathlib import Path

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from femcore.files import write_atomically
from femcore.present.drawing.lettering import lay_out
from femcore.present.drawing.scene import FONT, FONT_SIZE, GREY, INK, TITLE_SIZE, Scene

_DPI = 144


class Picture(Figure):
    """A figure that Jupyter shows even if pyplot has never been imported."""

    def _repr_png_(self) -> bytes:
        return _encoded(self, "png")


def to_figure(scene: Scene) -> Figure:
    """The one pair of axes is in the model's coordinates, so that users can add to the picture."""
    page = lay_out(scene)
    figure = Picture(figsize=(page.width / 72, page.height / 72), dpi=_DPI, facecolor="white")
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), aspect="equal")
    axes.set_axis_off()
    for order, (name, style, paths) in enumerate(scene.painted()):
        outlines = [np.column_stack([path.real, path.imag]) for path in paths]
        kind = PolyCollection if style.fill else LineCollection
        collection = kind(outlines, linewidths=style.width, zorder=order, label=name, joinstyle="round")
        collection.set_edgecolor(style.line or "none")
        collection.set_facecolor(to_rgba(style.fill, style.opacity) if style.fill else "none")
        collection.set_linestyle((0, (4, 3)) if style.dashed else "solid")
        collection.set_capstyle("round")
        axes.add_collection(collection, autolim=False)

    def write(at: complex, text: str, size: float, colour: str, align: str, direction: complex = 1) -> None:
        written = axes.text(at.real, at.imag, text, size=size, color=colour, ha=align, va="center", zorder=100)
        written.set(
            family=FONT, parse_math=False, usetex=False, rotation=np.angle(direction, deg=True), rotation_mode="anchor"
        )
        if align == "center":
            written.set_path_effects([withStroke(linewidth=2, foreground="white", alpha=0.8)])

    for label in scene.labels:
        write(label.centre, label.text, FONT_SIZE, label.colour, "center", label.direction)
    for at, size, text in page.lines:
        write(at, text, size, INK if size == TITLE_SIZE else GREY, "left")
    axes.set_xlim(page.corner.real, page.corner.real + page.width * scene.pt)
    axes.set_ylim(page.corner.imag, page.corner.imag + page.height * scene.pt)
    return figure


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    write_atomically(path, _encoded(figure, Path(path).suffix[1:].lower()))


def _encoded(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the picture shows a box in its place
        figure.savefig(buffer, format=kind, dpi=_DPI)
    return buffer.getvalue()
