"""`python -m docs.tools [NAME ...]` makes the pictures and the verification page: all, or those named."""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import femcore
from docs.tools import verification
from docs.tools.drawings import DRAWINGS
from docs.tools.pages import DOCS
from docs.tools.screenshots import SCREENSHOTS
from femcore.files import write_atomically


def main(names: list[str]) -> None:
    warnings.simplefilter("ignore", femcore.FemcoreWarning)
    makers: dict[Path, Callable[[], str | bytes]] = {verification.PAGE: verification.page}
    for pictures in (DRAWINGS, SCREENSHOTS):
        makers |= {DOCS / "pictures" / name: make for name, make in pictures.items()}
    chosen = [path for path in makers if path.name.startswith(tuple(names or [""]))]
    if not chosen:
        raise SystemExit(f"No name starts so. Choose from {', '.join(path.name for path in makers)}.")
    for path in chosen:
        write_atomically(path, makers[path](), True)
        print(f"Wrote {path.relative_to(DOCS.parent)}.")


if __name__ == "__main__":
    main(sys.argv[1:])
