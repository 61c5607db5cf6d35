"""gnpy_judges.py COMMAND: GNPy must accept each lightpath that flexgrid plans."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import gnpy_keys
from gnpy_planner import PACKAGES, Verdict, plan_with_gnpy, verdict_on
from runner import ROOT, Words

SKIPPED = 77
NETWORK, EQUIPMENT, REQUESTS = (
    ROOT / "data" / "gnpy" / f"{name}.json" for name in ("network", "equipment", "requests")
)


def judged(scratch: Path, flags: Words, extra_equipment: list[Path]) -> Verdict:
    output, exported = scratch / "plan.json", scratch / "exported.json"
    words = [sys.argv[1], "flexgrid", NETWORK, "--demands", REQUESTS, "--time-limit", 2, *flags]
    subprocess.run([*map(str, words), "-o", output, "--export-gnpy", exported], check=True)
    plan = json.loads(output.read_text())
    answers, _ = plan_with_gnpy(NETWORK, exported, [EQUIPMENT, *extra_equipment], scratch)
    verdict = verdict_on(plan, answers)
    print(verdict)
    assert not plan["blocked"]
    assert sum(len(answer.requests) for answer in answers) == len(plan["lightpaths"])
    assert all(-0.35 <= error <= 0.1 for error in verdict.errors)
    return verdict


def main() -> None:
    if not PACKAGES.is_dir():
        sys.exit(SKIPPED)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        assert not judged(scratch, ["--equipment", EQUIPMENT], []).refusals

        # Without transceivers in the equipment, the default catalogue is used and exported.
        lines, modes = scratch / "lines.json", scratch / "modes.json"
        lines.write_text(json.dumps({**json.loads(EQUIPMENT.read_text()), "Transceiver": []}))
        flags: Words = ["--equipment", lines, "--export-transceivers", modes]
        assert not judged(scratch, flags, [modes]).refusals

        # The judge must also be able to say no.
        assert judged(scratch, ["--equipment", EQUIPMENT, "--margin-db=-4"], []).refusals

        gnpy_keys.check_all(sys.argv[1], scratch)


if __name__ == "__main__":
    main()
