"""Runs a model on another thread, while this one shows progress and listens for Ctrl-C."""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from . import _core, _messages
from ._files import Path, Source, write
from ._network import Network, recipe_of
from ._plan import Plan, plan_of
from ._values import Record, id_of, settings_of

if TYPE_CHECKING:
    import networkx

Subject: TypeAlias = "Network | Plan | Source | networkx.Graph"
Outcome = TypeVar("Outcome")

_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_BETWEEN_LINES = 2


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. A figure is None until there is one."""

    phase: str
    iteration: int
    seconds: float
    objective: float | None
    bound: float | None
    gap: float | None

    def __str__(self) -> str:
        plan, bound = ("-" if x is None else f"{x:.7g}" for x in (self.objective, self.bound))
        gap = "-" if self.gap is None else f"{self.gap:.2%}"
        return f"{self.seconds:7.1f} s  {self.phase:<10}  plan {plan}, bound {bound}, gap {gap}"


class Call:
    """One use of a model: its keywords sorted out, and its network read."""

    def __init__(self, model: str, network: "Subject | None", keywords: dict[str, Any]) -> None:
        description = _core.describe(model)
        earlier = _pop_earlier(description, keywords)
        if network is None and (earlier is None or description["needs_network"]):
            raise _core.InputError(f"{model} needs a `network`")
        self._callback: Callable[[Progress], object] | None = keywords.pop("progress", None)
        if self._callback is not None and not callable(self._callback):
            raise _core.InputError(f"`progress` must be a function, not {self._callback!r}")
        self._is_quiet = keywords.pop("quiet", True) is not False
        self._next_line = 0.0
        self._known = network.notes if isinstance(network, Network) else []
        self.notes: list[str] = []

        recipe = recipe_of(
            earlier if network is None else network,
            keywords.pop("nodes", None),
            keywords.pop("equipment", None),
        )
        demands = keywords.pop("demands", None)
        settings = _with_ids(description, settings_of(keywords))
        # Only traffic that is generated here follows the seed of the solve.
        traffic: Record = {name: settings[name] for name in ("traffic", "seed") if name in settings}
        recipe = recipe.with_changes(demands, traffic if "traffic" in traffic else {})
        self.core = _core.Call(model, recipe.files(), settings, earlier._saved if earlier else None)

    def take_notes(self) -> None:
        lines = _messages.lines_of(self.core.take_notes())
        self.notes += lines
        _messages.warn_of(lines, self._known)
        for line in lines:
            if not self._is_quiet and not _messages.is_warning(line):
                print(line, file=sys.stderr)

    def watch(self, work: Callable[[], Outcome]) -> Outcome:
        """Ctrl-C, or StopIteration from the callback, ends the work with what it has so far."""
        running: Future[Outcome] = Future()

        def run() -> None:
            try:
                running.set_result(work())
            except BaseException as error:
                running.set_exception(error)

        # An executor would refuse the work once the main thread has ended.
        thread = threading.Thread(target=run, name="lambdaplan")
        thread.start()
        try:
            while wait([running], _SECONDS_BETWEEN_LOOKS).not_done:
                self._show_progress()
            self._show_progress()
        except (KeyboardInterrupt, StopIteration):
            pass
        finally:
            self.core.interrupt()
            thread.join()
        return running.result()

    def _show_progress(self) -> None:
        latest = self.core.take_progress()
        if latest is None:
            return
        progress = Progress(**latest)
        if not self._is_quiet and time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + _SECONDS_BETWEEN_LINES
            print(progress, file=sys.stderr)
        if self._callback is not None:
            self._callback(progress)


def _pop_earlier(model: "_core._Model", keywords: dict[str, Any]) -> Plan | None:
    if model["earlier"] is None:
        return None
    name = model["earlier"]["name"]
    keyword = _messages.keyword_of(name)
    given = keywords.pop(keyword, keywords.pop(name, None) if name != keyword else None)
    return None if given is None else plan_of(given, keyword)


def _with_ids(model: "_core._Model", settings: dict[str, Any]) -> dict[str, Any]:
    """A graph's nodes need not be texts, and a list such as `gateways` names them."""
    lists = [each["name"] for each in model["keywords"] if each["type"] == "Iterable[str]"]
    ids = {
        name: [id_of(item) for item in settings[name]]
        for name in lists
        if isinstance(settings.get(name), list)
    }
    return {**settings, **ids}


def solve(model: str, network: "Subject | None" = None, /, **keywords: Any) -> Plan:
    """Runs a model by its name: `solve("groom", network)` is `groom(network)`."""
    call = Call(model, network, keywords)
    call.core.prepare()
    call.take_notes()
    saved, summary = call.watch(call.core.solve)
    call.take_notes()
    return Plan(saved, [_messages.with_keywords(line) for line in summary], call.notes)


def export_mps(model: str, network: Subject, file: Path, **keywords: Any) -> None:
    """Writes the exact model for another solver, with the model's own keywords.

    CBC and GLPK cannot be told to maximise, so such an objective is negated.
    """
    call = Call(model, network, keywords)
    call.core.prepare()
    text = call.core.to_mps()
    call.take_notes()
    write(file, text)
