"""A Sphinx extension that keeps the pages plain Markdown, and the site free of any network.

It takes the navigation from the README's table of pages, and turns formulas into MathML.
"""

import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx


def _toctree(pages: list[str], *options: str) -> str:
    return "\n".join(["\n```{toctree}", ":hidden:", *options, "", *pages, "```\n"])


def _add_navigation(app: Sphinx, name: str, source: list[str]) -> None:
    if name == app.config.root_doc:
        for caption, links in re.findall(r"^\| \*\*(.*?)\*\* \|(.*)", source[0], re.M):
            pages = [f"{title} <{page}>" for title, page in re.findall(r"\[(.*?)\]\((.*?)\.md\)", links)]
            source[0] += _toctree(pages, f":caption: {caption}")
    elif name.endswith("formulas/index"):
        source[0] += _toctree(["*"], ":glob:")


def _inline_formula(writer: Any, node: nodes.math) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def _displayed_formula(writer: Any, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="formula">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copyfile(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (_inline_formula, None), (_displayed_formula, None))
    app.connect("source-read", _add_navigation)
    app.connect("build-finished", _add_index)
    return {"parallel_read_safe": True}
