"""Gives one key of GNPy's files at a time a value that matters, and has GNPy judge the plan.

The transceiver has modes half a decibel apart, and the more a mode needs the less it costs. So a
plan goes as near to the limit as our model allows, and any key that it ignored would show.
"""

import importlib
import json
import logging
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gnpy_planner import PACKAGES, Json
from runner import ROOT

CASES = ROOT / "tests" / "wrong-results" / "gnpy"
NAMES = ("equipment", "network", "requests")
WHOLE_BAND = {"lower-frequency": 191e12, "upper-frequency": 197e12}


@dataclass
class Files:
    equipment: Json
    network: Json
    requests: Json
    # The files that amplifiers refer to, by name.
    measurements: dict[str, Json] = field(default_factory=dict)

    @classmethod
    def of(cls, case: str) -> "Files":
        return cls(*(json.loads((CASES / case / f"{name}.json").read_text()) for name in NAMES))

    def set(self, kind: str, values: Json) -> "Files":
        """On every entry of the equipment of that kind, or every "mode", or every "request"."""
        if kind == "mode":
            entries = self.equipment["Transceiver"][0]["mode"]
        elif kind == "request":
            asked = self.requests["path-request"]
            entries = [request["path-constraints"]["te-bandwidth"] for request in asked]
        else:
            entries = self.equipment[kind]
        for entry in entries:
            entry.update(json.loads(json.dumps(values)))
        return self

    def set_elements(self, start: str, values: Json, part: str = "params") -> "Files":
        """On the elements whose type or uid starts so."""
        for element in self.network["elements"]:
            if element["type"].startswith(start) or element["uid"].startswith(start):
                element.setdefault(part, {}).update(values)
        return self

    def after_fibres(self, element: Json, goes_on: bool = False) -> "Files":
        """Cuts each fibre to one span, and adds the element, and another span if it `goes_on`."""
        self.set_elements("Fiber", {"length": 100})
        fibres = {each["uid"]: each for each in self.network["elements"] if each["type"] == "Fiber"}
        for connection in list(self.network["connections"]):
            if connection["from_node"] not in fibres:
                continue
            for added in [element, fibres[connection["from_node"]]] if goes_on else [element]:
                uid = "after " + connection["from_node"]
                rest = {key: value for key, value in added.items() if key != "uid"}
                self.network["elements"].append({"uid": uid, **json.loads(json.dumps(rest))})
                self.network["connections"].append({**connection, "to_node": uid})
                connection["from_node"] = uid
        return self

    def measured(self, values: Json) -> "Files":
        band = {"f_min": 191.275e12, "f_max": 196.125e12}
        self.measurements["measured.json"] = {**band, "dgt": [1, 1.4, 2.6], **values}
        del self.equipment["Edfa"][2]  # One of fixed gain may have no such file.
        return self.set("Edfa", {"default_config_from_json": "measured.json"})


def profile(number: int, path: str, **values: float) -> Json:
    figures = {f"roadm-{name}": value for name, value in {"pmd": 0, "pdl": 0, **values}.items()}
    return {
        "roadm-path-impairments-id": number,
        f"roadm-{path}-path": [{"frequency-range": WHOLE_BAND, **figures}],
    }


def penalties(impairment: str, most: float, worst_db: float) -> Json:
    return {"penalties": [{impairment: most, "penalty_value": worst_db}]}


RECEIVER = {
    "rx-ref-channel-power-dbm": -10,
    "k1": 0.375,
    "k2": 0.115,
    "BER-threshold": 0.02,
    "snr_prx_db_0.1nm": 80,
    "snr_trx_db_0.1nm": 30,
}
NARROW = {"design_bands": [{"f_min": 192e12, "f_max": 193e12, "spacing": 100e9}]}
PUMPS = [{"power": 0.2, "frequency": 205e12, "propagation_direction": "counterprop"}]
Edit = Callable[[Files], Files]

MODELLED: dict[str, Edit] = {
    "pmd limit": lambda f: f.set("Fiber", {"pmd_coef": 2.5e-14}).set(
        "mode", penalties("pmd", 18, 1)
    ),
    "pdl limit": lambda f: f.set("Edfa", {"pdl": 0.5})
    .set("Roadm", {"pdl": 1})
    .set("mode", penalties("pdl", 2.5, 1)),
    "dispersion_slope": lambda f: f.set_elements(
        "Fiber", {"dispersion": 3e-6, "dispersion_slope": 80}
    ),
    "ref_wavelength": lambda f: f.set_elements(
        "Fiber", {"dispersion": 3e-6, "dispersion_slope": 50, "ref_wavelength": 1.57e-6}
    ),
    "area before gamma": lambda f: f.set_elements("Fiber", {"gamma": 2e-4, "length": 130}),
    "gamma of cut fibres": lambda f: f.set_elements("Fiber", {"gamma": 2e-3}),
    "loss by frequency": lambda f: f.set_elements(
        "Fiber",
        {"length": 110, "loss_coef": {"frequency": [191e12, 197e12], "value": [0.18, 0.24]}},
    ),
    "att_in": lambda f: f.set_elements("Fiber", {"length": 20, "att_in": 4}),
    "gain_ripple": lambda f: f.measured({"gain_ripple": [1, -1, 0.5], "nf_ripple": [0, 0.5, 0]}),
    "tilt_target": lambda f: f.after_fibres(
        {"type": "Edfa", "operational": {"tilt_target": 5}}, True
    ),
    "voa_margin": lambda f: f.set("Edfa", {"out_voa_auto": True, "p_max": 28}).set(
        "Span", {"voa_margin": 5, "voa_step": 2}
    ),
    "design_bands": lambda f: f.set("Edfa", {"p_max": 17})
    .set("SI", {"power_dbm": 4})
    .set_elements("Roadm", NARROW),
    "amplifier's other_name": lambda f: f.set("Edfa", {"other_name": ["alias"]}).after_fibres(
        {"type": "Edfa", "type_variety": "alias"}
    ),
    "roadm-path-impairments": lambda f: f.set(
        "Roadm",
        {
            "roadm-path-impairments": [
                profile(0, "express", maxloss=22, osnr=30),
                profile(1, "add", osnr=27),
                profile(2, "drop", osnr=28),
            ]
        },
    ),
    "per_degree_impairments": lambda f: f.after_fibres({"type": "Edfa"})
    .set(
        "Roadm",
        {"roadm-path-impairments": [profile(1, "drop", osnr=40), profile(2, "drop", osnr=24)]},
    )
    .set_elements(
        "roadm B",
        {
            "per_degree_impairments": [
                {"from_degree": "after AB", "to_degree": "trx B", "impairment_id": 2}
            ]
        },
    ),
    "degree that GNPy has not": lambda f: f.set("Roadm", {"target_pch_out_db": -28}).set_elements(
        "roadm A", {"per_degree_pch_out_db": {"AB": -15}}
    ),
    "target out of reach": lambda f: f.after_fibres({"type": "Fused", "params": {"loss": 6}}),
    "tx_power_dbm": lambda f: f.set("SI", {"tx_power_dbm": -24}),
    "tx-channel-power-max-dbm": lambda f: f.set(
        "mode", {"tx-channel-power-min-dbm": -16, "tx-channel-power-max-dbm": -14}
    ).set("Roadm", {"roadm-path-impairments": [profile(1, "add", maxloss=10)]}),
    "tx_power": lambda f: f.set("SI", {"tx_power_dbm": -30}).set("request", {"tx_power": 1e-5}),
    "detailed_rx": lambda f: f.set("mode", {"detailed_rx": RECEIVER}),
}

REFUSED: dict[str, Edit] = {
    "raman_pumps": lambda f: f.set_elements("AB", {"raman_pumps": PUMPS}, "operational"),
    "Multiband_amplifier": lambda f: f.after_fibres({"type": "Multiband_amplifier"}),
    "design_bands": lambda f: f.set_elements("Roadm", {"design_bands": 2 * NARROW["design_bands"]}),
    "default_config_from_json": lambda f: f.set("Edfa", {"default_config_from_json": "lost.json"}),
    "rx-channel-power-max-dbm": lambda f: f.set("mode", {"rx-channel-power-max-dbm": -25}),
    "frequency": lambda f: f.set("Transceiver", {"frequency": {"min": 186e12, "max": 190e12}}),
    "chromatic_dispersion": lambda f: f.set_elements("AB", {"dispersion": -4e-6}).set(
        "mode", penalties("chromatic_dispersion", 2e4, 1)
    ),
    "effective-freq-slot": lambda f: f.set(
        "request", {"effective-freq-slot": [{"N": 0, "M": 4}, {"N": 80, "M": 4}]}
    ),
}


def run(command: str, files: Files, scratch: Path) -> "subprocess.CompletedProcess[str]":
    documents = {f"{name}.json": getattr(files, name) for name in NAMES}
    for name, document in {**documents, **files.measurements}.items():
        (scratch / name).write_text(json.dumps(document))
    words = "flexgrid network.json --demands requests.json --equipment equipment.json"
    words += " --iterations 20 --certificate --export-gnpy out.json -o plan.json"
    program = str(Path(command).resolve())
    return subprocess.run([program, *words.split()], cwd=scratch, capture_output=True, text=True)


def margins_by_gnpy(files: Files, scratch: Path) -> list[float]:
    """For each exported request, which GNPy must accept: the decibels to spare."""
    if str(PACKAGES) not in sys.path:
        sys.path.insert(0, str(PACKAGES))
    reader: Any = importlib.import_module("gnpy.tools.json_io")
    worker: Any = importlib.import_module("gnpy.tools.worker_utils")
    judge: Any = importlib.import_module("gnpy.topology.request")
    logging.disable()
    measurements = [scratch / name for name in files.measurements]
    equipment = reader.load_equipments_and_configs(scratch / "equipment.json", [], measurements)
    network = reader.load_network(scratch / "network.json", equipment)
    network = worker.designed_network(equipment, network)[0]
    asked = reader.load_gnpy_json(scratch / "out.json")
    _, there, back, requests, _, _ = worker.planning(network, equipment, asked)
    assert [request.blocking_reason for request in requests] == [None] * len(requests)
    return [
        float(min(min(judge.remaining_margin(path[-1])) for path in ways))
        for ways in zip(there, back)
    ]


def accepted(command: str, files: Files, scratch: Path) -> list[Json]:
    """The "te-bandwidth" of each lightpath of a plan that carries all, and that GNPy accepts."""
    finished = run(command, files, scratch)
    assert finished.returncode == 0, finished.stderr
    assert not json.loads((scratch / "plan.json").read_text())["blocked"]
    margins = margins_by_gnpy(files, scratch)
    print(" ".join(f"{margin:.2f}" for margin in margins))
    exported = json.loads((scratch / "out.json").read_text())["path-request"]
    return [request["path-constraints"]["te-bandwidth"] for request in exported]


def check_slots(command: str, scratch: Path) -> None:
    for request in accepted(command, Files.of("tuning"), scratch):
        assert 193.1e12 <= 193.1e12 + 6.25e9 * request["effective-freq-slot"][0]["N"] <= 195e12
    pinned = Files.of("plain")
    # The second starts in the middle of one of our slots.
    slots = [[{"N": centre, "M": 4}] for centre in (40, 61, -100)]
    for request, slot in zip(pinned.requests["path-request"], slots):
        request["path-constraints"]["te-bandwidth"].update(
            {"effective-freq-slot": slot, "trx_mode": "m0"}
        )
    assert [each["effective-freq-slot"] for each in accepted(command, pinned, scratch)] == slots


def check_all(command: str, scratch: Path) -> None:
    for case in ("plain", "rx_power", "loss_ripple", "fibre_pmd", "parallel", "trx_other_name"):
        print(case, end=": ")
        accepted(command, Files.of(case), scratch)
    check_slots(command, scratch)
    for name, edit in MODELLED.items():
        print(name, end=": ")
        accepted(command, edit(Files.of("plain")), scratch)
    refused = {name: edit(Files.of("plain")) for name, edit in REFUSED.items()}
    # In GNPy these receivers fail by their own noise, however short the line.
    for name, files in {**refused, "detailed_rx": Files.of("detailed_rx")}.items():
        finished = run(command, files, scratch)
        assert finished.returncode == 2 and f'"{name}"' in finished.stderr, finished.stderr
