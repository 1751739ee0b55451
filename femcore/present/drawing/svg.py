"""Scenes as compact SVG to stand inside a page, with their text kept as text."""

import cmath
import math

from femcore.present.drawing.lettering import Page, lay_out
from femcore.present.drawing.scene import FONT, FONT_SIZE, Points, Scene, Style
from femcore.present.table import safe

_PIXELS_PER_POINT = 1.45


def to_figure_element(scene: Scene) -> str:
    """The picture with its title and caption, as HTML."""
    page = lay_out(scene, with_text=False)
    picture = svg_element(page, shapes(scene, page) + _labels(scene, page), scene.title)
    return f"<figure>{picture}<figcaption><b>{safe(scene.title)}.</b> {safe(scene.caption)}</figcaption></figure>"


def svg_element(page: Page, content: str, title: str) -> str:
    return (
        f'<svg viewBox="0 0 {page.width:.1f} {page.height:.1f}" width="{page.width * _PIXELS_PER_POINT:.0f}" '
        f'role="img" aria-label="{safe(title)}" style="max-width:100%;height:auto;background:#fff" '
        f'font-family="{FONT},Verdana,sans-serif" font-size="{FONT_SIZE}" text-anchor="middle" '
        f'stroke-linecap="round" stroke-linejoin="round">{content}</svg>'
    )


def shapes(scene: Scene, page: Page) -> str:
    groups = []
    for _, style, paths in scene.painted():
        outlines = [_outline(on_page(scene, page, path)) for path in paths]
        # Areas stay apart, since overlapping ones of opposite sense would cancel in one path.
        data = [f"{outline}Z" for outline in outlines] if style.fill else ["".join(outlines)]
        groups.append(f"<g {_attributes(style)}>" + "".join(f'<path d="{each}"/>' for each in data) + "</g>")
    return "".join(groups)


def on_page(scene: Scene, page: Page, points: Points) -> Points:
    """In SVG's coordinates, whose y runs down."""
    return ((points - page.corner) / scene.pt - 1j * page.height).conjugate()


def _outline(points: Points) -> str:
    return "M" + " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points.tolist())


def _attributes(style: Style) -> str:
    fill = f'fill="{style.fill}" fill-opacity="{style.opacity:g}"' if style.fill else 'fill="none"'
    line = f' stroke="{style.line}" stroke-width="{style.width:g}"' if style.line else ""
    return fill + line + ' stroke-dasharray="4 3"' * style.dashed


def _labels(scene: Scene, page: Page) -> str:
    texts = []
    for label in scene.labels:
        at = (label.centre - page.corner) / scene.pt
        x, y, angle = at.real, page.height - at.imag, -math.degrees(cmath.phase(label.direction))
        turn = f' transform="rotate({angle:.1f} {x:.1f} {y:.1f})"' if angle else ""
        place = f'x="{x:.1f}" y="{y + 0.35 * FONT_SIZE:.1f}"{turn}'
        texts.append(f'<text {place} fill="{label.colour}">{safe(label.text)}</text>')
    return f'<g stroke="#fff" stroke-opacity=".8" stroke-width="2" paint-order="stroke">{"".join(texts)}</g>'
