"""python3 tests/browser COMMAND [ARGUMENTS OF pytest]: clicks through reports in Chromium.

Exits with 77, which ctest counts as skipped, without Chromium or Playwright.
"""

import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

if not (shutil.which("chromium") and find_spec("playwright") and find_spec("pytest")):
    sys.exit(77)

import pytest

os.environ["LAMBDAPLAN_COMMAND"] = str(Path(sys.argv[1]).resolve())
sys.exit(pytest.main([str(Path(__file__).parent), "-q", "-p", "no:cacheprovider", *sys.argv[2:]]))
