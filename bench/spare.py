"""The tables of spare and simulate."""

import json
import random
import statistics
from collections import defaultdict

from runner import Runner, median, table

POLICIES = [
    "ksp-first-fit",
    "single-hop",
    "min-hops",
    "existing-first",
    "new-first",
    "min-wavelengths",
]


def mesh(runner: Runner) -> None:
    words = ["spare", runner.case("large/spare-mesh100")]
    runs = runner.solve_for_each_seed(words, runner.limit(60))
    seconds = median(runs, lambda run: run.seconds)
    log, highs_seconds = runner.highs_log(words, runner.limit(600))
    proved = "Status            Optimal" in log
    row = [
        f"{median(runs, lambda run: run.objective):.4f}",
        f"{median(runs, lambda run: run.bound):.4f}",
        f"{seconds:.2f}",
        f"{highs_seconds:.0f}" + ("" if proved else ", unfinished"),
        f"{highs_seconds / seconds:.0f}",
    ]
    table(["Rejection rate", "Bound", "Time, s", "HiGHS, s", "Ratio"], [row])


def methods(runner: Runner) -> None:
    over_continuous: dict[str, list[float]] = defaultdict(list)
    over_optimum: dict[str, list[float]] = defaultdict(list)
    for seed in range(1, 101):
        draw = random.Random(seed)
        nodes = draw.randint(5, 16)
        links = draw.randint(2 * nodes, min(4 * nodes, nodes * (nodes - 1)))
        shape = ["--nodes", nodes, "--links", links, "--groups", 2, "--capacity", 16]
        instance = runner.generate("logical.json", ["spare", *shape, "--seed", seed])
        run = runner.solve(["spare", instance, "--compare", "--gap", 1e-7], 60)
        if run.plan["status"] != "optimal":
            raise RuntimeError(f"seed {seed} was not solved")
        rates = run.plan["comparison"]
        for name in list(rates)[1:]:
            over_continuous[name].append(rates[name] / rates["continuous"])
            over_optimum[name].append(rates[name] / run.objective)

    def row(name: str) -> list[str]:
        ratios = over_optimum[name]
        figures = [statistics.median(over_continuous[name]), statistics.median(ratios), max(ratios)]
        optimal = sum(ratio < 1 + 1e-6 for ratio in ratios)
        return [f"`{name}`", *(f"{figure:.3f}" for figure in figures), str(optimal)]

    header = ["Method", "Over the continuous optimum", "Over the integer optimum", "At worst"]
    table([*header, "Optimal, of 100"], map(row, over_optimum))


def simulate(runner: Runner) -> None:
    instance = json.loads(runner.case("large/topology-nsfnet14").read_text())
    ids = [node["id"] for node in instance["nodes"]]
    demands = [
        {"source": source, "target": target, "value": size, "erlangs": 48 / size}
        for source in ids
        for target in ids
        for size in (3, 12, 48)
        if source != target
    ]
    network = {"nodes": instance["nodes"], "links": instance["links"], "demands": demands}
    path = runner.write(
        "dynamic.json", {**network, "simulate": {"capacity": 48, "wavelengths": 80}}
    )

    def row(policy: str) -> list[str]:
        words = ["simulate", path, "--policy", policy, "--replications", 2]
        low, high = 0.5, 5.0
        for _ in range(8):
            load = (low + high) / 2
            trial = runner.plan([*words, "--load", load, "--requests", 100_000])
            low, high = (load, high) if trial["blocking"] < 0.01 else (low, load)
        plan = runner.plan([*words, "--load", load, "--requests", 1_000_000, "--threads", 1])
        requests = plan["offered"] + 2 * plan["instance"]["simulate"]["warmup"]
        return [
            f"`{policy}`",
            f"{load * sum(demand['erlangs'] for demand in demands):,.0f}",
            f"{plan['blocking']:.2%}",
            f"{round(requests / plan['run']['seconds'], -4):,.0f}",
        ]

    table(["Policy", "Erlangs", "Blocking", "Requests a second"], map(row, POLICIES))
