"""An editor that the test starts itself, and a browser that can reach nothing else."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import femcore


class Served:
    def __init__(self, path):
        self.path = path
        self.start()

    def start(self):
        words = [sys.executable, "-m", "femcore", "edit", str(self.path), "--no-browser"]
        self.process = subprocess.Popen(words, stdout=subprocess.PIPE, text=True, cwd=Path(femcore.__file__).parents[1])
        self.address = self.process.stdout.readline().strip()

    def crash(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    served = Served(tmp_path_factory.mktemp("editor") / "hall.toml")
    yield served
    served.crash()


@pytest.fixture
def served(server):
    """With no file and no draft."""
    for file in server.path.parent.iterdir():
        file.unlink()
    return server


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="the browser tests need Playwright")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("the browser tests need Chromium: apt install chromium")
    with api.sync_playwright() as playwright:
        api.expect.set_options(timeout=25_000)  # the first solve may have to compile the kernels
        only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=chromium, args=[only_loopback])


@pytest.fixture
def page(browser, served):
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield page
    context.close()
    assert not errors
