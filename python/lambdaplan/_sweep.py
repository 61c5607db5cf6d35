"""What-if studies: a model at each point of a grid of settings."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ._core import InputError
from ._files import Path, write
from ._messages import lines_of
from ._plan import Plan
from ._solving import Call, Subject
from ._values import Record, settings_of


@dataclass(frozen=True)
class Sweep:
    """The results of `sweep`, with an entry for each point in both lists."""

    table: list[Record]
    """The settings that were varied, the status and the figures, for `pandas.DataFrame`."""
    plans: list[Plan] = field(repr=False)
    _csv: str = field(repr=False)
    _page: str = field(repr=False)
    _workbook: bytes = field(repr=False)

    def save(self, file: Path) -> None:
        """Writes the table as CSV. A name that ends in .xlsx gets a workbook, .html the report."""
        forms: dict[str, str | bytes] = {".html": self._page, ".xlsx": self._workbook}
        write(file, forms.get(os.path.splitext(file)[1].lower(), self._csv))

    def report(self, file: Path) -> None:
        """Writes a page with a chart for each figure."""
        write(file, self._page)


def sweep(
    model: str, network: Subject, vary: Mapping[str, Iterable[object]], **keywords: Any
) -> Sweep:
    """Solves a model for each combination of settings.

    Each point has the whole time limit, and starts from the plan before it if the model can.
    What is chosen for the first point holds for all. Ctrl-C keeps the points so far.

    Args:
        model: Its name.
        network: As the model takes it.
        vary: The values of each setting, such as `{"wavelengths": [8, 16]}`. The last runs
            fastest. A name such as "transmitters+receivers" gives several the same value.
        keywords: The model's others, which hold for all points.
    """
    if not isinstance(vary, Mapping):
        raise InputError(f"`vary` must map settings to lists of values, not {vary!r}")
    call = Call(model, network, keywords)
    axes = settings_of(vary)
    table, csv, page, workbook, saved = call.watch(lambda: call.core.sweep(axes))
    call.take_notes()
    plans = [Plan(plan, notes=lines_of(plan.notes())) for plan in saved]
    return Sweep(table, plans, csv, page, workbook)
