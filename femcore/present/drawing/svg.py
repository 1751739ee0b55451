"""Scenes as compact SVG to stand inside a page, with their text kept as text."""

from html import escape

import numpy as np

from femcore.arrays import Points
from femcore.present.drawing.lettering import Page, lay_out
from femcore.present.drawing.scene import FONT, FONT_SIZE, Scene, Style, degrees_of
from femcore.present.text import printable

_PIXELS_PER_POINT = 1.45


def to_svg(scene: Scene, page: Page | None = None) -> str:
    """Without its title and caption. On a given `page`, several scenes keep the same place."""
    page = page or lay_out(scene, with_text=False)
    return (
        f'<svg viewBox="0 0 {page.width:.1f} {page.height:.1f}" width="{page.width * _PIXELS_PER_POINT:.0f}" '
        f'role="img" aria-label="{escape(printable(scene.title))}" style="max-width:100%;height:auto;background:#fff" '
        f'font-family="{FONT},Verdana,sans-serif" font-size="{FONT_SIZE}" text-anchor="middle" '
        f'stroke-linecap="round" stroke-linejoin="round">{_shapes(scene, page)}{_labels(scene, page)}</svg>'
    )


def on_page(page: Page, points: Points) -> Points:
    """In SVG's coordinates, whose y runs down."""
    return ((points - page.corner) / page.pt - 1j * page.height).conjugate()


def _shapes(scene: Scene, page: Page) -> str:
    groups = []
    for _, style, paths in scene.painted():
        pattern = "".join(
            # Areas stay apart, since overlapping ones of opposite sense would cancel in one path.
            "M" + "%.1f,%.1f " * len(path) + 'Z"/><path d="' * bool(style.fill)
            for path in paths
        ).removesuffix('"/><path d="')
        outlines = pattern % tuple(on_page(page, np.concatenate(paths)).view(float).tolist())
        groups.append(f'<g {_attributes(style)}><path d="{outlines}"/></g>')
    return "".join(groups)


def _attributes(style: Style) -> str:
    fill = f'fill="{style.fill}" fill-opacity="{style.opacity:g}"' if style.fill else 'fill="none"'
    line = f' stroke="{style.line}" stroke-width="{style.width:g}"' if style.line else ""
    return fill + line + ' stroke-dasharray="4 3"' * style.dashed


def _labels(scene: Scene, page: Page) -> str:
    texts = []
    for label in scene.labels:
        at = (label.centre - page.corner) / page.pt
        x, y, angle = at.real, page.height - at.imag, -degrees_of(label.direction)
        turn = f' transform="rotate({angle:.1f} {x:.1f} {y:.1f})"' if angle else ""
        place = f'x="{x:.1f}" y="{y + 0.35 * FONT_SIZE:.1f}"{turn}'
        texts.append(f'<text {place} fill="{label.colour}">{escape(label.text)}</text>')
    return f'<g stroke="#fff" stroke-opacity=".8" stroke-width="2" paint-order="stroke">{"".join(texts)}</g>'
