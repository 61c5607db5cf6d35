"""The manual's python blocks, as written, and the stubs as a user's type checker sees them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import lambdaplan as lp
import pytest

ROOT = Path(__file__).resolve().parents[2]


def blocks_of(page):
    return re.findall(r"^```python\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


PAGES = [page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if blocks_of(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_runs(page, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(blocks_of(page)), names)
    plans = [value for value in names.values() if isinstance(value, lp.Plan)]
    assert plans
    assert all(plan.verify() == [] for plan in plans)


def test_every_public_name_is_in_the_manual_and_has_a_docstring():
    page = (ROOT / "docs" / "python.md").read_text()
    members = {name: getattr(lp, name) for name in lp.__all__ if name != "MODELS"}
    for owner in (lp.Network, lp.Plan, lp.Sweep):
        members.update({name: each for name, each in vars(owner).items() if name[0] != "_"})
    assert [name for name, member in members.items() if not member.__doc__] == []
    assert [name for name in members if not re.search(rf"`[\w.]*\b{name}\b", page)] == []


def test_a_type_checker_knows_the_keywords(tmp_path):
    (tmp_path / "user.py").write_text(
        "import lambdaplan as lp\n"
        "network = lp.read('links.csv', demands={('A', 'B'): 1})\n"
        "gap: float | None = lp.groom(network, wavelengths=8, method='auto').gap\n"
        "lp.groom(network, wavelenghts=8)\n"
        "lp.rwa(network, time_limit='long')\n"
    )
    line = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", os.devnull, "user.py"]
    found = subprocess.run(line, cwd=tmp_path, stdout=subprocess.PIPE, text=True).stdout
    assert re.findall(r"^(.*:\d+): error", found, re.MULTILINE) == ["user.py:4", "user.py:5"]
