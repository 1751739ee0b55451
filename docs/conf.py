"""The manual as a site: `make docs`. Its root is the repository, so the README is its first page."""

import re
import sys
from importlib.resources import files
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))
# MathML needs a font for mathematics, which not every computer has. This one is under the SIL Open Font License.
MATH_FONT = files("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"

project = "femcore"
release = re.findall(r'__version__ = "(.*)"', (ROOT / "femcore" / "__init__.py").read_text(encoding="utf-8"))[0]

extensions = ["myst_parser", "docs.tools.site"]
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**.md"]
exclude_patterns = [".*", "build", "out"]
nitpicky = True
smartquotes = False  # they would turn the -- of an option into a dash
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

html_theme = "furo"
html_title = f"femcore {release}"
html_math_renderer = "mathml"
html_static_path = ["tools/site.css", str(MATH_FONT)]
html_css_files = ["site.css"]
html_search_scorer = str(ROOT / "docs" / "tools" / "search_scorer.js")
html_show_search_summary = False  # a browser does not let a page read other pages from the disk
html_copy_source = False
html_show_copyright = False
html_use_index = False
