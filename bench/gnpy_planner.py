"""Runs GNPy's planner, which scripts/setup.sh installs, and holds flexgrid's plans against it."""

import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runner import ROOT

PACKAGES = ROOT / "build" / "gnpy"
SLOT_GHZ = 12.5

Json = dict[str, Any]


@dataclass(frozen=True)
class Answer:
    """What GNPy made of one request, or of several that it merged."""

    requests: list[str]
    refusal: str | None
    properties: Json

    def metric(self, name: str, way: str = "path-metric") -> float:
        return next(
            float(entry["accumulative-value"])
            for entry in self.properties[way]
            if entry["metric-type"] == name
        )

    def objects(self, kind: str) -> list[Any]:
        hops = [entry["path-route-object"] for entry in self.properties["path-route-objects"]]
        return [hop[kind] for hop in hops if kind in hop]


def plan_with_gnpy(
    network: Path, requests: Path, equipment: Sequence[Path], scratch: Path
) -> tuple[list[Answer], float]:
    """The answers, and the seconds that they took. The first equipment file is the main one."""
    topology = json.loads(network.read_text())
    topology.pop("metadata", None)  # GNPy refuses it, although its own examples have it.
    copy, output = scratch / "gnpy-network.json", scratch / "gnpy-answers.json"
    copy.write_text(json.dumps(topology))
    program = "from gnpy.tools.cli_examples import path_requests_run; path_requests_run()"
    extra = ["--extra-equipment", *equipment[1:]] if equipment[1:] else []
    words = [copy, requests, "-e", equipment[0], "-o", output, *extra]
    start = time.monotonic()
    run = subprocess.run(
        [sys.executable, "-c", program, *map(str, words)],
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONPATH": str(PACKAGES), "PYTHONDONTWRITEBYTECODE": ""},
    )
    seconds = time.monotonic() - start
    if run.returncode != 0:
        raise RuntimeError(f"GNPy failed:\n{run.stdout[-2000:]}{run.stderr[-2000:]}")
    document = json.loads(output.read_text())
    answers = [
        Answer(
            requests=response["response-id"].split(" | "),
            refusal=response["no-path"]["no-path"] if "no-path" in response else None,
            properties=response.get("path-properties", {}),
        )
        for response in document.get("gnpy-path-computation:responses", document)["response"]
    ]
    return answers, seconds


def signal_quality(instance: Json, lightpath: Json) -> float:
    """In dB, by the formula of the manual."""
    section = instance["flexgrid"]
    mode = next(mode for mode in section["modes"] if mode["id"] == lightpath["mode"])
    links = [link for link in instance["links"] if link["id"] in lightpath["links"]]
    noise = sum(10 ** (-link["snr_db"][mode["id"]] / 10) for link in links)
    terminal = 10 ** (-{**section, **mode}["terminal_snr_db"] / 10)
    width = mode["baud_gbd"] / SLOT_GHZ
    return -10 * math.log10(terminal + math.expm1(noise * width) / width)


@dataclass(frozen=True)
class Verdict:
    accepted: int
    refusals: list[str]
    # Our signal quality less that of GNPy's worst channel and direction, in dB.
    errors: list[float]


def verdict_on(plan: Json, answers: list[Answer]) -> Verdict:
    """`answers` are to the requests that --export-gnpy wrote for the plan."""
    errors = [
        signal_quality(plan["instance"], plan["lightpaths"][int(request)])
        - min(answer.metric("lowest_SNR-0.1nm", way) for way in ("path-metric", "z-a-path-metric"))
        for answer in answers
        if answer.refusal is None
        for request in answer.requests
    ]
    refusals = [f"{answer.requests}: {answer.refusal}" for answer in answers if answer.refusal]
    return Verdict(len(errors), refusals, errors)
