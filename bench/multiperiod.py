"""The tables of multiperiod."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from runner import THREADS, Runner, Words, gap_of, median, resources_of, table, times_of

NSFNET = ["large/multiperiod-nsfnet14-intra", "large/multiperiod-nsfnet14-inter"]
CASES = [
    *((f"small/multiperiod-{name}", 20) for name in ("bidirectional", "joint", "peak")),
    *((name, 10) for name in NSFNET),
    ("large/multiperiod-coronet100", 60),
]


def cases(runner: Runner) -> None:
    inputs: list[tuple[str, Words, int]] = [
        *((runner.case(name).stem, [runner.case(name)], limit) for name, limit in CASES),
        ("TataNld", runner.zoo("TataNld", "gravity --capacity 1000 --wavelengths 96"), 30),
    ]

    def rows() -> Iterator[list[str]]:
        for name, words, limit in inputs:
            runs = runner.solve_for_each_seed(["multiperiod", *words], runner.limit(limit))
            yield [
                name,
                *times_of(runs, runner.limit(limit)),
                f"{median(runs, lambda run: run.objective):,.2f}",
                f"{median(runs, lambda run: run.bound):,.2f}",
                gap_of(runs),
                *resources_of(runs),
            ]

    table(
        ["Case", "Limit, s", "Time, s", "Cost", "Bound", "Gap", "In kernels", "Memory, MB"], rows()
    )


def blocks(runner: Runner) -> None:
    def row(name: str) -> list[str]:
        flags = ["--method", "blocks", "--threads", 1, "--time-limit", runner.limit(300)]
        plan = runner.plan(["multiperiod", runner.case(name), *flags])
        cost = f"{plan['objective']:.2f}" if "objective" in plan else "none"
        return [runner.case(name).stem, cost, f"{plan['run']['seconds']:.0f}"]

    # HiGHS uses one thread, so the cases run side by side.
    with ThreadPoolExecutor(THREADS) as pool:
        table(["Case", "Cost of `blocks`", "Time, s"], pool.map(row, NSFNET))


def strategies(runner: Runner) -> None:
    sndlib = runner.data / "data"
    day = sorted((sndlib / "sndlib-dynamic" / "geant").glob("*.xml"))
    inputs: dict[str, list[object]] = {
        runner.case(name).stem: [runner.case(name)] for name in NSFNET
    }
    inputs["geant, 24 measured hours"] = [sndlib / "sndlib" / "geant.xml", "--demands", *day]

    def row(name: str) -> list[str]:
        words = ["multiperiod", *inputs[name]]
        compared = runner.solve([*words, "--compare"], runner.limit(20)).plan["comparison"]
        independent, joint, peak = (
            compared[key]["objective"] for key in ("independent", "joint", "peak")
        )
        paired = runner.solve([*words, "--bidirectional"], runner.limit(10)).objective
        ratios = [f"{cost / independent:.2f}" for cost in (joint, peak)]
        return [name, f"{independent:.1f}", *ratios, f"{paired / joint - 1:+.1%}"]

    header = ["Case", "`independent`", "`joint` over that", "`peak` over that"]
    table([*header, "`bidirectional` over `joint`"], map(row, inputs))
