"""The editor and the reports as Chromium shows them, and the plot that a tutorial's program saves."""

import io
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import femcore
import femcore.cli
import validation.cli
from docs.tools.drawings import hall_text
from docs.tools.pages import DOCS, code_blocks, first_command, model_file

if TYPE_CHECKING:
    from playwright.sync_api import Page

_PATIENCE = 180_000  # ms


@contextmanager
def _browser(width: int, height: int) -> Iterator[tuple["Page", Path]]:
    """A page that can reach only this computer, and an empty folder."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        raise SystemExit("The screenshots need Chromium: apt install chromium")
    only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=chromium, args=[only_loopback, "--disable-lcd-text"])
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(_PATIENCE)
        yield page, Path(folder)


def _compact(png: bytes) -> bytes:
    from PIL import Image

    image = Image.open(io.BytesIO(png)).convert("RGB")
    buffer = io.BytesIO()
    image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "png", optimize=True)
    return buffer.getvalue()


def _editor() -> bytes:
    with _browser(1280, 640) as (page, folder):
        (folder / "hall.toml").write_text(hall_text(), encoding="utf-8")
        words = [sys.executable, "-m", "femcore", "edit", str(folder / "hall.toml"), "--no-browser"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                page.goto(server.stdout.readline().strip())
                page.wait_for_selector("#drawing.current")
                page.get_by_role("button", name="M", exact=True).click()
                page.wait_for_selector("#verdict:enabled")
                page.wait_for_selector("#drawing.current")
                page.mouse.move(0, 0)
                page.wait_for_timeout(1000)
                return _compact(page.screenshot())
            finally:
                server.terminate()


def _report() -> bytes:
    with _browser(860, 1015) as (page, folder):
        (folder / "hall.toml").write_text(hall_text(), encoding="utf-8")
        femcore.report(femcore.size(femcore.load(folder / "hall.toml")).model, folder / "hall.html")
        page.goto((folder / "hall.html").as_uri())
        return _compact(page.screenshot())


def _hand_calculation() -> bytes:
    with _browser(860, 885) as (page, folder):
        model, report = folder / "portal.toml", folder / "portal.html"
        model.write_text(model_file("checks/tutorial.md", model.name), encoding="utf-8")
        validation.cli.main(["model", str(model), "--brief", "--working", "--report", str(report)])
        page.goto(report.as_uri())
        page.get_by_role("heading", name="The unit states").evaluate("heading => heading.scrollIntoView()")
        page.evaluate("scrollBy(0, -95)")  # from under the menu
        return _compact(page.screenshot())


def _study() -> bytes:
    program = next(text for language, text in code_blocks(DOCS / "speed/tutorial.md") if language == "python")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        femcore.cli.main(first_command("speed/tutorial.md", "femcore", "examples")[1:])
        exec(program, {})
        return _compact(Path("study.png").read_bytes())


SCREENSHOTS: dict[str, Callable[[], bytes]] = {
    "editor.png": _editor,
    "report.png": _report,
    "hand-calculation.png": _hand_calculation,
    "study.png": _study,
}
