"""The tables of provision."""

import copy
import json
from collections.abc import Iterator
from typing import Any

from runner import Runner, gap_of, median, resources_of, table, times_of

SMALL = ("concurrent", "delay", "elastic", "gateway-split", "gaussian", "linear", "single-path")
# With the time limit, and the gap whose time is measured too.
CASES = [
    *((f"small/provision-{name}", 20, None) for name in (*SMALL, "split", "two-networks")),
    ("large/provision-germany50", 60, 0.01),
    ("large/provision-coronet100", 120, 0.02),
]


def cases(runner: Runner) -> None:
    def rows() -> Iterator[list[str]]:
        for name, limit, gap in CASES:
            words = ["provision", str(runner.case(name))]
            runs = runner.solve_for_each_seed(words, runner.limit(limit))
            published = runner.solve([*words, "--method", "benders"], runner.limit(limit))
            early = runner.solve([*words, "--gap", str(gap)], limit) if gap else None
            yield [
                runner.case(name).stem,
                *times_of(runs, runner.limit(limit)),
                f"{median(runs, lambda run: run.objective):,.2f}",
                gap_of(runs),
                f"{gap:.0%} in {early.seconds:.1f} s" if early else "",
                *resources_of(runs),
                f"{gap_of([published])} in {published.seconds:.1f} s",
            ]

    header = ["Case", "Limit, s", "Time, s", "Surplus", "Gap", "With `--gap`"]
    table([*header, "In kernels", "Memory, MB", "`benders`"], rows())


def rounds(runner: Runner) -> None:
    shown = (1, 2, 5, 10, 20, 40, 60, 100)

    def gap_after(history: list[dict[str, float]], count: int) -> str:
        figures = history[min(count, len(history)) - 1]
        if "bound" not in figures or "objective" not in figures:
            return "none"
        scale = max(abs(figures["bound"]), abs(figures["objective"]))
        return f"{abs(figures['bound'] - figures['objective']) / scale:.2%}"

    def row(method: str) -> list[str]:
        words = ["provision", str(runner.case("small/provision-elastic")), "--method", method]
        history = runner.solve([*words, "--iterations", "10000"], 600).plan["rounds"]
        return [f"`{method}`", *(gap_after(history, count) for count in shown), str(len(history))]

    table(["Round", *map(str, shown), "Rounds to 0.01%"], map(row, ("benders", "auto")))


def stretched(instance: dict[str, Any], centre: float, share: float) -> dict[str, Any]:
    """Each mean moves away from `centre` by a share of its distance."""
    changed = copy.deepcopy(instance)
    for demand in changed["demands"]:
        demand["value"] += share * (demand["value"] - centre)
    return changed


def prices(runner: Runner) -> None:
    rises = (0.0, 0.2, 0.6, 1.0)

    def rows() -> Iterator[list[str]]:
        instance = json.loads(runner.case("small/provision-gaussian").read_text())
        gateways = {node["id"] for node in instance["nodes"] if node.get("gateway")}
        for access in (20, 200):
            for link in instance["links"]:
                if "network" in link and link["target"] in gateways:
                    link["capacity"] = access
            base = runner.solve(["provision", runner.write("base.json", instance)], 20)
            earlier = runner.write("earlier.json", base.plan)
            for what, centre in (("mean", 0), ("spread between pairs", 5)):
                files = (runner.write("new.json", stretched(instance, centre, r)) for r in rises)
                runs = [runner.solve(["provision", file, "--from", earlier], 20) for file in files]
                found = [f"{run.plan['review']['shadow_price_after']:.2f}" for run in runs]
                yield [str(access), what, *found]

    table(["Access links", "What rises", *(f"{rise:.0%}" for rise in rises)], rows())
