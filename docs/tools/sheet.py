"""Sets several of the product's scenes side by side, as one SVG file."""

import re
import textwrap
from collections.abc import Mapping
from html import escape

from femcore.present.drawing.lettering import lay_out, text_width
from femcore.present.drawing.scene import FONT, FONT_SIZE, GREY, INK, Scene
from femcore.present.drawing.svg import to_svg

_TITLE_SIZE, _TITLE_HEIGHT, _GAP = 9.5, 20.0, 10.0  # points
_PIXELS_PER_POINT = 1.35


def sheet(panels: Mapping[str, Scene], columns: int = 1, caption: str = "") -> str:
    """Each scene stands under its title. An empty title takes no room."""
    cells = [(title, scene, lay_out(scene, with_text=False)) for title, scene in panels.items()]
    column_width = _GAP + max(max(page.width, text_width(title, _TITLE_SIZE)) for title, _, page in cells)
    parts, top = [], _GAP / 2
    for first in range(0, len(cells), columns):
        row = cells[first : first + columns]
        title_height = _TITLE_HEIGHT if any(title for title, _, _ in row) else 0.0
        row_height = max(page.height for _, _, page in row)
        for column, (title, scene, page) in enumerate(row):
            middle = (column + 0.5) * column_width
            if title:
                parts.append(f'<text x="{middle:.0f}" y="{top + 13:.0f}">{escape(title)}</text>')
            x, y = middle - page.width / 2, top + title_height + (row_height - page.height) / 2
            place = f'x="{x:.0f}" y="{y:.0f}" width="{page.width:.1f}" height="{page.height:.1f}"'
            parts.append(re.sub(r'width="\d+" role=.*? style=".*?"', place, to_svg(scene, page), count=1))
        top += title_height + row_height + _GAP
    width = round(columns * column_width)
    for line in textwrap.wrap(caption, int(width / (0.56 * FONT_SIZE))):
        parts.append(
            f'<text x="{width // 2}" y="{top:.0f}" font-size="{FONT_SIZE}" fill="{GREY}">{escape(line)}</text>'
        )
        top += 1.4 * FONT_SIZE
    height = round(top)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width * _PIXELS_PER_POINT:.0f}" height="{height * _PIXELS_PER_POINT:.0f}" '
        f'font-family="{FONT},Verdana,sans-serif" font-size="{_TITLE_SIZE}" text-anchor="middle" fill="{INK}">\n'
        f'<rect width="{width}" height="{height}" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )
