"""Pages, and parts of them, from the Jinja2 templates. All that is not `Markup` is escaped."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from femcore import __version__
from femcore.present.drawing.lettering import Page, lay_out
from femcore.present.drawing.scene import Scene
from femcore.present.drawing.svg import to_svg
from femcore.present.table import Table
from femcore.present.text import printable

_SHORT = 24  # letters: a cell that is no longer holds a name, which must not break
_FEW_ROWS = 12
_HALF_A_PAGE = 60  # letters


class Gallery(list[Scene]):
    """Small pictures, side by side."""

    def pages(self) -> list[Page]:
        """All of one width, so that the pictures have one scale."""
        widest = max(lay_out(scene, with_text=False).width for scene in self)
        return [lay_out(scene, False, widest) for scene in self]


Block: TypeAlias = (
    Table | Scene | Gallery | str
)  # a str is a paragraph, unless it is a Heading, a Notice, an Item or Markup


def render(template: str, package: str = __package__, /, **values: Any) -> Markup:
    """Another `package` has its own folder `templates`, which may extend ours."""
    return Markup(_environment(package).get_template(template).render(values))


def as_html(blocks: Iterable[Block], most_rows: int = 600, cure: str = "") -> Markup:
    """Tables without rows are left out, and long ones are cut with a note that ends in `cure`."""
    kept = [
        block.cut(most_rows, cure).trimmed() if isinstance(block, Table) else block
        for block in blocks
        if not isinstance(block, Table) or block.groups
    ]
    return render("blocks.html", blocks=[(type(block).__name__, block) for block in kept])


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader(__package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
    )
    environment.globals.update(version=__version__, to_svg=to_svg, zip=zip, form_of=_form_of)
    environment.filters.update(unbroken=_unbroken, css_text=lambda text: "".join(f"\\{ord(c):06x}" for c in text))
    environment.filters["prose"] = _prose
    return environment


def _form_of(table: Table, groups: list[list[list[str]]]) -> str:
    """In print, a short table stays on one page, and a long and narrow one is set in two columns."""
    rows = [row for group in groups for row in group]
    if len(rows) <= _FEW_ROWS:
        return "short"
    headings = [max(column.heading.split(), key=len, default="") for column in table.columns]
    width = sum(max(map(len, cells)) + 1 for cells in zip(headings, *rows, strict=True))
    if len(rows) < 2 * _FEW_ROWS or width > _HALF_A_PAGE:
        return "long"
    return "narrow short" if len(rows) <= 4 * _FEW_ROWS else "narrow"


def _prose(text: str) -> Markup:
    """What stands between backticks is a command or a key."""
    return Markup().join(
        Markup("<code>{}</code>").format(printable(part)) if odd % 2 else _unbroken(part)
        for odd, part in enumerate(re.split(r"`([^`]+)`", text))
    )


def _unbroken(text: str) -> Markup:
    """A browser would break a line after the hyphen of ULS-12, within a name of two words, or after a factor."""
    parts = (
        re.split(r"((?<!\S)[\d.]{1,12} × \S{1,40}|\S{1,40}-\S{1,40})", printable(text))
        if len(text) > _SHORT
        else ["", printable(text)]
    )
    return Markup().join(
        Markup('<span class="w">{}</span>').format(part) if odd % 2 and re.search(r".[- ]", part) else part
        for odd, part in enumerate(parts)
    )
