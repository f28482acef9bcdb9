"""A real Chromium, and the `hennie` in $HENNIE, for the tests of the web pages."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

EXAMPLES = Path(__file__).parents[2] / "examples" / "automata"
# In milliseconds. A slow machine must not run into it, so only a broken page waits this long.
PATIENCE = 300_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"], timeout=PATIENCE)


@pytest.fixture
def hennie(tmp_path):
    """Runs the command in a folder that has the example automata, and gives its standard output."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)

    def run(*arguments, status=0):
        command = [os.environ["HENNIE"], *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page. The test fails if any page logs to the console, or asks for another file."""
    troubles, pages = [], []

    def open_page(name, **options):
        page, address = browser.new_page(**options), (tmp_path / name).as_uri()
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(str(error)))
        page.on("request", lambda request: request.url == address or troubles.append(request.url))
        page.goto(address)
        pages.append(page)
        return page

    open_page.troubles = troubles
    yield open_page
    for page in pages:
        page.close()
    assert not troubles
