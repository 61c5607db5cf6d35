"""A plan, and the forms that it can be shown and saved in."""

import html
import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from . import _core, _graphs, _messages
from ._files import File, Path, write
from ._network import Network, Recipe
from ._values import Record

if TYPE_CHECKING:
    import networkx


class Plan:
    """What a model decided, with a proven bound on how much better any plan could be.

    A model returns one, and so does `read_plan`. Print it for a summary.
    """

    notes: list[str]
    """What was assumed, chosen or left out on the way to it."""

    def __init__(
        self, saved: _core.SavedPlan, summary: Sequence[str] = (), notes: Sequence[str] = ()
    ) -> None:
        self._saved = saved
        self._summary = list(summary)
        self.notes = list(notes)

    @property
    def model(self) -> str:
        """The name of the model that made it."""
        return self._saved.model

    @property
    def status(self) -> Literal["optimal", "feasible", "infeasible", "no_solution"]:
        """With the last two there is no plan, and `reason` says why."""
        return self._saved.status

    @property
    def has_plan(self) -> bool:
        """Whether the status is "optimal" or "feasible"."""
        return self.status in ("optimal", "feasible")

    @property
    def objective(self) -> float | None:
        """The model's measure of the plan, such as its profit or its cost."""
        return self._saved.objective

    @property
    def bound(self) -> float | None:
        """No plan has a better objective. A simulation has no bound."""
        return self._saved.bound

    @property
    def gap(self) -> float | None:
        """|bound - objective| / max(|bound|, |objective|)."""
        return self._saved.gap

    @property
    def priorities(self) -> Record | None:
        """Under `carry_first`: what is `carried` and its `cost`, each with a bound and a gap."""
        return self._saved.priorities()

    @property
    def reason(self) -> str | None:
        """Why there is no plan."""
        return None if self.has_plan else _messages.with_keywords(self.decisions.get("reason", ""))

    @cached_property
    def run(self) -> Record:
        """How it came about: `method`, `seconds`, `stopped_by`, `history` and so on."""
        return self._saved.run()

    @cached_property
    def decisions(self) -> Record:
        """A copy of what the plan's file holds, such as `lightpaths`, `routes` and `prices`."""
        return self._saved.decisions()

    @cached_property
    def tables(self) -> dict[str, list[Record]]:
        """The whole plan by table, each as records that `pandas.DataFrame` takes."""
        return self._saved.tables()

    @property
    def network(self) -> Network:
        """A new copy of the network as it was solved, with every setting that was chosen."""
        return Network._of(Recipe(File("network", self._saved.instance_json().encode())))

    @property
    def summary(self) -> str:
        """A few lines in a planner's words."""
        if not self.has_plan:
            return "\n".join([f"{self.model}: {self.status}; {self.reason}", *self._summary])
        return "\n".join(self._summary) or "\n".join(
            f"{row['figure']}: {row['value']}" for row in self.tables["summary"]
        )

    def verify(self) -> list[str]:
        """Rechecks every constraint, the objective and any certificate. Returns the violations."""
        return self._saved.verify()

    def to_json(self) -> str:
        """The text of a plan file."""
        return self._saved.to_json()

    def to_html(self, compared_with: "Plan | None" = None) -> str:
        """The page that `report` writes."""
        if compared_with is None:
            return self._saved.to_html()
        return self._saved.compared_with(plan_of(compared_with, "compared_with")._saved)

    def report(self, file: Path, compared_with: "Plan | None" = None) -> None:
        """Writes a page to explore, or one that shows what changes from this plan to another."""
        write(file, self.to_html(compared_with))

    def save(self, file: Path) -> None:
        """Writes the plan as JSON, which `read_plan` and the command open.

        A name that ends in .xlsx gets the tables instead, .geojson the map, and .html the report.
        """
        write(file, self._saved.content_for(file))

    def export_gnpy(self, file: Path) -> None:
        """Writes a request for each lightpath of a `flexgrid` plan, for GNPy to judge."""
        write(file, self._saved.to_gnpy_requests())

    def export_transceivers(self, file: Path) -> None:
        """Writes the modes of a `flexgrid` plan as extra equipment for GNPy."""
        write(file, self._saved.to_gnpy_transceivers())

    def to_networkx(self, layer: Literal["links", "lightpaths"] = "links") -> "networkx.Graph":
        """The links, or else the lightpaths, with their tables' columns as attributes.

        If the table has a row for each direction, as in `spare` and `wireless`, so has the graph.
        """
        if layer not in ("links", "lightpaths"):
            raise _core.InputError(f"`layer` must be 'links' or 'lightpaths', not {layer!r}")
        if layer not in self.tables:
            raise _core.InputError(f"this {self.model} plan has no {layer}")
        network = self.network
        nodes = _joined(network.nodes, self.tables.get("nodes", []))
        rows = self.tables[layer]
        if layer == "lightpaths":
            return _graphs.graph_of(nodes, rows, directed=True, multigraph=True)
        if [row.get("id") for row in rows] == [link["id"] for link in network.links]:
            links = _joined(network.links, rows)
            return _graphs.graph_of(nodes, links, directed=network.directed, multigraph=None)
        # The table has a row for each direction that is in use.
        ids = dict(zip(self._saved.node_names(), (node["id"] for node in nodes)))
        arcs = [{**row, "source": ids[row["source"]], "target": ids[row["target"]]} for row in rows]
        return _graphs.graph_of(nodes, arcs, directed=True, multigraph=None)

    def __getstate__(self) -> tuple[str, list[str], list[str]]:
        return self.to_json(), self._summary, self.notes

    def __setstate__(self, state: tuple[str, list[str], list[str]]) -> None:
        text, self._summary, self.notes = state
        self._saved = _core.SavedPlan.from_json(text)

    def __str__(self) -> str:
        return "\n".join([self.summary, *self.notes])

    def __repr__(self) -> str:
        figures = {"objective": self.objective, "bound": self.bound}
        known = [f", {name} {value:.7g}" for name, value in figures.items() if value is not None]
        gap = "" if self.gap is None else f", gap {self.gap:.2%}"
        return f"<Plan of {self.model}: {self.status}{''.join(known)}{gap}>"

    def _repr_html_(self) -> str:
        text = f'<pre style="white-space: pre-wrap">{html.escape(self.summary)}</pre>'
        return f"<div>{text}{self._saved.excerpt()}</div>"


def _joined(records: list[Record], rows: list[Record]) -> list[Record]:
    by_id = {row["id"]: row for row in rows}
    return [
        {**{key: cell for key, cell in by_id.get(own["id"], {}).items() if cell is not None}, **own}
        for own in records
    ]


def read_plan(file: Path) -> Plan:
    """Opens a plan that `Plan.save` or the command has written. `Plan.verify` checks it."""
    saved, notes = _core.SavedPlan.read(file)
    of_reading = _messages.lines_of(notes)
    _messages.warn_of(of_reading)
    return Plan(saved, notes=_messages.lines_of(saved.notes()) + of_reading)


def plan_of(given: object, keyword: str) -> Plan:
    if isinstance(given, str | os.PathLike):
        return read_plan(given)
    if not isinstance(given, Plan):
        raise _core.InputError(f"`{keyword}` must be a Plan or a path, not {type(given).__name__}")
    return given
