"""Progress, interrupts and threads. No solve here would end by itself."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import lambdaplan as lp
import pytest

ENDLESS = {"time_limit": 3000, "gap": 0}


def once_there_is_a_gap(action, seen):
    def callback(progress):
        seen.append(progress)
        if progress.gap is not None:
            action()

    return callback


def stop():
    raise StopIteration


@pytest.mark.parametrize("action", [stop, lambda: signal.raise_signal(signal.SIGINT)])
def test_an_interrupt_keeps_the_best_plan(action, nsfnet):
    seen = []
    plan = lp.groom(nsfnet, progress=once_there_is_a_gap(action, seen), **ENDLESS)
    assert plan.run["stopped_by"] == "interrupt"
    assert plan.verify() == []
    assert seen[-1].objective <= plan.objective + 1e-6
    assert plan.bound <= seen[-1].bound + 1e-6


def test_an_interrupt_keeps_the_points_of_a_sweep_so_far(nsfnet):
    progress = once_there_is_a_gap(stop, [])
    sweep = lp.sweep("groom", nsfnet, {"seed": [1, 2, 3]}, progress=progress, **ENDLESS)
    assert [plan.run["stopped_by"] for plan in sweep.plans] == ["interrupt"]


def test_a_faulty_callback_ends_the_solve_with_its_error(nsfnet):
    before = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        lp.groom(nsfnet, progress=lambda _: 1 / 0, **ENDLESS)
    assert threading.active_count() == before


def test_two_solves_run_side_by_side(nsfnet):
    both = threading.Barrier(2, timeout=300)

    def meet(_):
        both.wait()
        stop()

    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(lp.groom, nsfnet, progress=meet, threads=1, **ENDLESS) for _ in "ab"]
    assert [run.result().run["stopped_by"] for run in runs] == ["interrupt"] * 2


def test_a_short_solve_reports_too_but_prints_only_if_asked(towns, capfd):
    seen = []
    lp.groom(towns, iterations=3, progress=seen.append)
    assert seen
    assert capfd.readouterr() == ("", "")
    lp.groom(towns, iterations=3, quiet=False)
    assert "note: chose" in capfd.readouterr().err


def test_ctrl_c_has_the_command_write_its_plan(root, tmp_path):
    words = ["groom", root / "data" / "groom-nsfnet13.json", "--time-limit", "3000", "--gap", "0"]
    line = [sys.executable, "-m", "lambdaplan", *words, "-o", tmp_path / "plan.json"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert any(b"best plan" in row for row in process.stderr)
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert process.returncode == 0
    assert lp.read_plan(tmp_path / "plan.json").run["stopped_by"] == "interrupt"


def test_a_thread_can_solve_after_the_main_one_has_ended(root):
    script = f"""
import threading
import lambdaplan as lp

def late():
    threading.main_thread().join()
    print(lp.groom({str(root / "tests" / "format1" / "groom.json")!r}).status)

threading.Thread(target=late).start()
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.stdout == "optimal\n", ended.stderr


def test_a_sweep_keeps_its_choices_and_a_saved_plan_its_notes(root, tmp_path):
    tutorial = root / "data" / "tutorial.xlsx"
    first, last = lp.sweep("groom", tutorial, {"scale": [1, 4]}, capacity=100, iterations=2).plans
    assert last.network.settings["groom"]["wavelengths"] == 32
    assert first.priorities["carried"]["value"] == first.priorities["offered"]
    last.save(tmp_path / "plan.json")
    assert any("wavelengths=32" in note for note in lp.read_plan(tmp_path / "plan.json").notes)
