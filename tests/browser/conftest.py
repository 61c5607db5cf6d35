"""Makes reports with the command, and opens them in Chromium without a network."""

import json
import os
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

from networks import ring
from reader import Reader


@pytest.fixture(scope="session")
def run():
    def run_command(*words, exits=(0,)):
        line = [os.environ["LAMBDAPLAN_COMMAND"], *map(str, words)]
        finished = subprocess.run(line, capture_output=True, text=True)
        assert finished.returncode in exits, finished.stderr

    return run_command


@pytest.fixture(scope="session")
def solve(run, tmp_path_factory):
    """Returns the file of a plan for an instance, which is a dict or a file."""

    def solve_instance(model, instance, *flags, exits=(0,)):
        folder = tmp_path_factory.mktemp(model)
        if isinstance(instance, dict):
            (folder / "instance.json").write_text(json.dumps(instance))
            instance = folder / "instance.json"
        plan = folder / "plan.json"
        run(model, instance, "--iterations", 200, "--threads", 1, *flags, "-o", plan, exits=exits)
        return plan

    return solve_instance


@pytest.fixture(scope="session")
def ring_plan(solve):
    return solve("groom", ring())


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@pytest.fixture
def report(browser, run, tmp_path):
    """Opens the report of some files. Any error, dialog or request of the page fails the test."""
    faults = []
    pages = []

    def open_report(*files, width=1400, **options):
        path = tmp_path / f"report{len(pages)}.html"
        run("report", *files, "-o", path)
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        pages.append(page)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda message: faults.append(message.text))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: sent.url == path.as_uri() or faults.append(sent.url))
        page.goto(path.as_uri())
        return Reader(page, options.get("java_script_enabled", True))

    yield open_report
    for page in pages:
        page.close()
    assert faults == []
