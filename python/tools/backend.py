"""Builds with scikit-build-core, and has auditwheel put the shared libraries in the wheel."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from scikit_build_core import build
from scikit_build_core.build import (
    build_editable,
    build_sdist,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings = dict[str, list[str] | str] | None


def _words_in(name: str) -> list[str]:
    return Path("cmake", name).read_text().split()


def get_requires_for_build_editable(config_settings: Settings = None) -> list[str]:
    own: list[str] = build.get_requires_for_build_editable(config_settings)
    return own + _words_in("highs-requirement.txt")


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    own: list[str] = build.get_requires_for_build_wheel(config_settings)
    return own + _words_in("highs-requirement.txt") + ["auditwheel>=6.4", "patchelf"]


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            bare = Path(scratch, build.build_wheel(scratch, config_settings, metadata_directory))
        except SystemExit:
            packages = " ".join(_words_in("debian-packages.txt"))
            print(f"\nIf something is missing: sudo apt install {packages} python3-dev")
            raise
        repaired = Path(scratch, "repaired")
        repair = [sys.executable, "-m", "auditwheel", "repair", "--plat", "auto"]
        subprocess.run([*repair, "--wheel-dir", str(repaired), str(bare)], check=True)
        (wheel,) = repaired.iterdir()
        shutil.move(wheel, Path(wheel_directory, wheel.name))
    return wheel.name
