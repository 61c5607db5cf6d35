import math
import pickle
import warnings

import lambdaplan as lp
import networkx as nx
import numpy as np
import pytest

PAIR = {("A", "B"): 1}


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({"wavelenghts": 8}, '"wavelenghts"; the nearest is wavelengths'),
        ({"timelimit": 8}, "the nearest is time_limit"),
        ({"time_limit": -1}, "`time_limit` must not be negative"),
        ({"wavelengths": 2.5}, "`wavelengths` must be a whole number"),
        ({"wavelengths": "8"}, "`wavelengths` must be a number"),
        ({"wavelengths": True}, "`wavelengths` must be a number"),
        ({"wavelengths": 10**400}, "`wavelengths` must be a finite number"),
        ({"capacity": math.nan}, "`capacity` must be a finite number"),
        ({"capacity": object()}, "`capacity` must be a number"),
        ({"rates": 10}, "`rates` must be a list"),
        ({"method": "best"}, "`method` must be one of auto"),
        ({"warm_start": 3}, "`warm_start` must be a Plan or a path"),
        ({"progress": True}, "`progress` must be a function"),
        ({"traffic": "gravity"}, "either `demands` or `traffic`"),
        ({"demands": None}, "with `demands`, or generate them with traffic='uniform'"),
        ({"demands": 3}, "`demands` must be a file, a mapping"),
        ({"demands": [1, 2]}, "`demands` must be a file, a mapping"),
        ({"demands": {}}, "`demands` holds no demands"),
        ({"demands": "missing.csv"}, "missing.csv: cannot"),
        ({"demands": {"A": 1}}, "`demands` has the key 'A'"),
        ({"demands": {("A", "Z"): 1}}, 'demands: .*"Z"'),
        ({"demands": {("A", "B"): -1}}, "`demands` from 'A' to 'B' .* not -1"),
        ({"demands": np.full((3, 3), np.nan)}, "`demands` from 'B' to 'B' .* not nan"),
        ({"demands": np.ones((2, 4))}, "each of the 3 nodes, not 2 rows of 4"),
        ({"demands": [{"source": "A", "target": "B", "value": math.inf}]}, '"value" must be a'),
        ({"demands": [{"source": "A", "value": 1}]}, "demands: "),
        (
            {"demands": [{"source": "A", "target": "B", "value": v} for v in (1, math.nan)]},
            r"`demands\[1\]` lacks a source, a target or a value",
        ),
        ({"nodes": 3}, "`nodes` must be a path"),
    ],
)
def test_bad_input_names_its_keyword(keywords, message, line):
    with pytest.raises(lp.InputError, match=message) as raised:
        lp.groom(line, **{"demands": PAIR, "iterations": 0, **keywords})
    assert "--" not in str(raised.value)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: lp.groom(), "needs a `network`"),
        (lambda: lp.groom(3), "`network` must be"),
        (lambda: lp.solve("grooming", nx.path_graph(2)), "grooming"),
        (lambda: lp.read(b"bytes"), "must be a path"),
        (lambda: lp.read("missing\udcff.txt"), "missing.*txt: cannot"),
        (lambda: lp.read_plan(__file__), "not a plan"),
        (lambda: lp.from_networkx({}), "`graph` must be a NetworkX graph"),
        (lambda: lp.from_networkx(nx.Graph([(1, "1")])), 'duplicate node id "1"'),
        (lambda: lp.from_networkx(nx.path_graph(2), lenght_unit="m"), "nearest is length_unit"),
        (lambda: lp.from_networkx(nx.Graph([(0, 1, {"length": math.nan})])), "length"),
        (lambda: lp.generate("ring"), "the kinds are grid"),
        (lambda: lp.sweep("rwa", nx.path_graph(2), {"unit": 1}), "needs a list of values"),
        (lambda: lp.export_mps("rwa", nx.path_graph(2), "x", traffic="uniform"), "no exact model"),
    ],
)
def test_other_bad_calls_are_input_errors(call, message):
    with pytest.raises(lp.InputError, match=message):
        call()


def test_an_input_error_is_a_value_error_that_crosses_processes():
    error = pickle.loads(pickle.dumps(lp.InputError("cause")))
    assert isinstance(error, ValueError)
    assert isinstance(error, lp.InputError)


def test_a_bad_edit_is_refused_by_name(towns):
    towns.links[1]["length_km"] = math.nan
    with pytest.raises(lp.InputError, match='link "L1": "length_km"'):
        lp.rwa(towns)


def test_a_name_that_looks_like_a_setting_is_left_alone(line):
    with pytest.raises(lp.InputError, match='"`seed=3`"'):
        lp.from_networkx(line, {("A", "`seed=3`"): 1})


def test_a_warning_comes_once_and_points_at_the_caller():
    with pytest.warns(lp.InputWarning, match="spelling='loose'") as caught:
        network = lp.from_networkx(nx.Graph([("Bern", "Basel"), ("Basel", "bern")]))
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert lp.rwa(network, traffic="uniform").has_plan


def test_a_file_that_cannot_be_written_is_named(plan, tmp_path):
    with pytest.raises(lp.InputError, match="nowhere"):
        plan.save(tmp_path / "nowhere" / "plan.json")
