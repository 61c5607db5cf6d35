"""How time and memory grow, and how well the limits hold."""

import json
import resource
import subprocess
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

from runner import Run, Runner, Words, command_line, table

SIZES = (50, 100, 200, 500)


def figures(run: Run) -> list[str]:
    return [f"{run.seconds:.1f}", f"{run.gap:.1%}", f"{run.megabytes:.0f}"]


def nodes(runner: Runner) -> None:
    def row(model: str, size: int) -> list[str]:
        kind = "topology" if model == "groom" else "random"
        words: Words = [model, runner.generate("network.json", [kind, "--nodes", size])]
        if model == "groom":
            words = [*words, "--traffic", "gravity"]
        run = runner.solve([*words, "--gap", 0.1 if model == "groom" else 0.3], runner.limit(60))
        return [f"`{model}`", str(size), f"{run.first_plan_seconds:.2f}", *figures(run)]

    header = ["Model", "Nodes", "First plan, s", "Time, s", "Gap", "Memory, MB"]
    table(header, (row(model, size) for model in ("groom", "wireless") for size in SIZES))


def generated(runner: Runner, model: str, size: int) -> Words:
    """With a demand between every two of `size` nodes or routers."""
    shapes: dict[str, Words] = {
        "provision": ["provision", "--routers", size, "--utility", "elastic"],
        "spare": ["spare", "--nodes", size, "--capacity", 10 * size],
        "multiperiod": ["multiperiod", "--nodes", size],
    }
    path = runner.generate(f"{model}.json", shapes.get(model, ["topology", "--nodes", size]))
    flags: dict[str, Words] = {
        "rwa": ["--scale", 1e-6],
        "simulate": ["--requests", 200_000, "--load", 0.2],
    }
    return [model, path, *flags.get(model, [])]


def demands(runner: Runner) -> None:
    def row(model: str, size: int) -> list[str]:
        words = generated(runner, model, size)
        count = len(json.loads(Path(str(words[1])).read_text())["demands"])
        cells = figures(runner.solve([*words, "--gap", 0.01], runner.limit(10)))
        return [f"`{model}`", f"{count:,}", *(cell.replace("nan%", "") for cell in cells)]

    models = ("rwa", "topology", "multiperiod", "provision", "spare", "simulate")
    header = ["Model", "Demands", "Time, s", "Gap", "Memory, MB"]
    table(header, (row(model, size) for model in models for size in (25, 78)))


def largest(runner: Runner) -> None:
    def provision(nodes: int, operators: int, gateways: int) -> tuple[str, Words]:
        name = f"{nodes:,} nodes, {operators} operators, {gateways} gateways"
        return name, [
            "provision",
            "--nodes",
            nodes,
            "--networks",
            operators,
            "--gateways",
            gateways,
        ]

    def spare(nodes: int) -> tuple[str, Words]:
        shape = ["spare", "--nodes", nodes, "--capacity", 10 * nodes]
        return f"{nodes * (nodes - 1):,} demands", shape

    def row(name: str, shape: Words) -> list[str]:
        words = [shape[0], runner.generate("largest.json", shape), "--gap", 0.01]
        run = runner.solve(words, runner.limit(60))
        solving = f"{run.plan['run']['seconds']:.1f}"
        whole = f"{run.seconds:.1f}"
        return [f"`{shape[0]}`", name, f"{run.gap:.2%}", solving, whole, f"{run.megabytes:,.0f}"]

    cases = [provision(100, 3, 6), provision(1000, 32, 6), provision(1000, 32, 32)]
    header = ["Model", "Size", "Gap", "Reading and solving, s", "Whole command, s", "Memory, MB"]
    table(header, (row(*case) for case in [*cases, spare(317), spare(1001)]))


def timed(words: Words) -> tuple[int, float]:
    start = time.monotonic()
    code = subprocess.run(command_line(words), capture_output=True).returncode
    return code, time.monotonic() - start


def time_limits(runner: Runner) -> None:
    def cases() -> Iterator[tuple[str, Words]]:
        for name in ("groom-gabriel200", "topology-coronet100", "multiperiod-coronet100"):
            yield name, [name.split("-")[0], runner.case(f"large/{name}")]
        for name in ("provision-coronet100", "wireless-nycmesh300"):
            yield name, [name.split("-")[0], runner.case(f"large/{name}")]
        rwa = runner.data / "data" / "rwa" / "Z"
        yield "Z.10x10.100", ["rwa", rwa / "Z.10x10.net", "--demands", rwa / "Z.10x10.100.trf"]
        spare = runner.generate("spare.json", ["spare", "--nodes", 200, "--capacity", 100_000])
        yield "spare, 200 nodes", ["spare", spare]
        large = runner.case("large/groom-gabriel200")
        yield "simulate, 200 nodes", ["simulate", large, "--rearrange", "--warmup", 0]
        kdl = runner.data / "data" / "zoo" / "Kdl.gml"
        for model in ("groom", "rwa", "topology", "multiperiod"):
            scale = ["--scale", 1e-6] if model == "rwa" else []
            yield f"{model}, Kdl (754 nodes)", [model, kdl, "--traffic", "gravity", *scale]

    def row(name: str, words: Words) -> list[str]:
        runs = (timed([*words, "--gap", 0, "--time-limit", limit]) for limit in (1, 4))
        ending = {0: "", 3: ", no plan"}
        return [name, *(f"{seconds:.1f}{ending[code]}" for code, seconds in runs)]

    table(["Case", "Seconds, at a limit of 1", "Of 4"], (row(*case) for case in cases()))


def input_limits(runner: Runner) -> None:
    ends = '{"source": "A", "target": "B", "value": 1}'
    sndlib = "<demand id='D'><source>A</source><target>B</target></demand>\n"
    files = {
        "2,000,001 demands, JSON": ('{"demands": [', ends + ",\n", 2_000_000, ends + "]}"),
        "2,000,001 demands, XML": ("<network>", sndlib, 2_000_001, "</network>"),
        "2,000,001 demands, SNDlib": (
            "NODES (\n)\nDEMANDS (\n",
            "D ( A B ) 1 1 9\n",
            2_000_001,
            ")",
        ),
        "1,000,001 links, CSV": ("source,target\n", "Basel,Bern\n", 1_000_001, ""),
        "1,000,001 links, GML": ("graph [\n", "edge [ source 1 target 2 ]\n", 1_000_001, "]"),
        "50,000,000 values, JSON": ("[", "0,", 50_000_000, "0]"),
        "1,000,000 levels, JSON": ("", "[", 1_000_000, ""),
        "257 MiB": ("", " " * 2**20, 257, ""),
    }

    def cap_memory() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    archives = {
        "101 MiB unpacked, KMZ": [("doc.kml", 101 * 2**20)],
        "100,000 entries, KMZ": [(f"{entry}.kml", 0) for entry in range(100_000)],
    }

    def row(name: str) -> list[str]:
        path = runner.scratch / "large"
        if name in files:
            head, item, count, tail = files[name]
            path.write_text(head + item * count + tail)
        else:
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                for entry, size in archives[name]:
                    archive.writestr(entry, " " * size)
        start = time.monotonic()
        run = subprocess.run(
            command_line(["convert", path]), capture_output=True, preexec_fn=cap_memory
        )
        if run.returncode != 2 or b"limit" not in run.stderr:
            raise RuntimeError(f"{name} was not refused for its size: {run.stderr!r}")
        return [name, f"{time.monotonic() - start:.2f}"]

    table(["Input", "Refused after, s"], map(row, [*files, *archives]))
