"""Graphs, frames, arrays and files on their way in, and graphs on their way out."""

import io
import pickle
from collections import namedtuple

import lambdaplan as lp
import networkx as nx
import numpy as np
import pandas as pd
import pytest

EXPECTED = {("B", "C"): 1.234, ("C", "A"): 20, ("A", "B"): 3}
TRIPLES = [(*pair, value) for pair, value in EXPECTED.items()]
RECORDS = [dict(zip(("source", "target", "value"), triple)) for triple in TRIPLES]
MATRIX = [[0, 1.234, 0], [0, 0, 20], [3, 0, 0]]
FRAME = pd.DataFrame(RECORDS)

FORMS = {
    "mapping": EXPECTED,
    "nested mapping": {source: {target: value} for source, target, value in TRIPLES},
    "records": RECORDS,
    "records with other headings": [{"From": a, "To": b, "Gbps": v} for a, b, v in TRIPLES],
    "triples": TRIPLES,
    "named tuples": [namedtuple("Row", "value source target")(v, a, b) for a, b, v in TRIPLES],
    "generator": (triple for triple in TRIPLES),
    "edges": nx.DiGraph((a, b, {"value": v}) for a, b, v in TRIPLES).edges(data=True),
    "lists": MATRIX,
    "array": np.array(MATRIX),
    "frame": FRAME,
    "frame with other headings": FRAME.set_axis(["From", "To", "Traffic"], axis=1),
    "frame indexed by pair": FRAME.set_index(["source", "target"]),
    "series": FRAME.set_index(["source", "target"])["value"],
    "pivot": FRAME.pivot(index="source", columns="target", values="value"),
    "labelled matrix": pd.DataFrame(MATRIX, list("BCA"), list("BCA")).loc[list("ABC")],
    "unlabelled matrix": pd.DataFrame(MATRIX),
    "open file": io.StringIO(FRAME.to_csv(index=False)),
}


def traffic(network):
    return {(each["source"], each["target"]): each["value"] for each in network.demands}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_demands(form, line):
    assert traffic(lp.from_networkx(line, FORMS[form])) == EXPECTED


def test_numbers_that_label_a_matrix_are_nodes_and_not_positions():
    graph = nx.Graph([(2, 0), (0, 1)])
    matrix = np.array([[0, 5, 0], [0, 0, 0], [0, 0, 0]], dtype=np.int32)
    assert traffic(lp.from_networkx(graph, matrix)) == {("2", "0"): 5}
    assert traffic(lp.from_networkx(graph, pd.DataFrame(matrix))) == {("0", "1"): 5}


def test_nodes_may_be_tuples_and_numpy_numbers():
    grid = lp.from_networkx(nx.grid_2d_graph(2, 2), {((0, 0), (1, 1)): np.float32(2)})
    assert traffic(grid) == {("0,0", "1,1"): 2}
    frame = pd.DataFrame({"source": [0.0], "target": [np.int64(2)], "value": [1], "count": [4]})
    assert lp.from_networkx(nx.path_graph(3), frame).demands == [
        {"id": "D0", "source": "0", "target": "2", "value": 1, "count": 4}
    ]


def test_periods_are_lists_of_values_or_of_tables(line):
    cube = np.stack([np.array(MATRIX), 2 * np.array(MATRIX)], axis=-1)
    doubled = FRAME.assign(value=2 * FRAME["value"])
    for demands in (cube, [FRAME, doubled], {pair: [v, 2 * v] for pair, v in EXPECTED.items()}):
        found = lp.from_networkx(line, demands).demands
        assert {(each["source"], each["target"]): each["values"] for each in found} == {
            pair: [value, 2 * value] for pair, value in EXPECTED.items()
        }


def test_frames_read_as_their_files_do(root):
    files = [
        root / "data" / "spreadsheet" / f"{name}.csv" for name in ("links", "nodes", "demands")
    ]
    links, nodes, demands = map(pd.read_csv, files)
    expected = lp.read(files[0], nodes=files[1], demands=files[2]).to_dict()
    assert lp.read(links, nodes=nodes, demands=demands).to_dict() == {**expected, "name": "network"}


def test_attributes_of_a_graph_become_fields_or_are_named_as_left_out(line):
    nx.set_node_attributes(
        line, {"A": np.array([8.5, 47.4]), "B": (8.9, 47.5), "C": (8, 47.3)}, "pos"
    )
    line.nodes["A"].update(transmitters=np.int64(2), shape=object(), id="other")
    network = lp.from_networkx(line)
    assert network.node("A") == {"id": "A", "lon": 8.5, "lat": 47.4, "transmitters": 2}
    assert network.link("B", "A")["length_km"] == 50
    assert any("shape" in note and "attribute id" in note for note in network.notes)


@pytest.mark.parametrize("model", lp.MODELS)
def test_a_network_survives_networkx(model, root):
    network = lp.read(root / "tests" / "format1" / f"{model}.json")
    assert lp.from_networkx(network.to_networkx()) == network


def test_a_graph_from_a_network_can_be_edited(towns):
    graph = towns.to_networkx()
    assert nx.shortest_path_length(graph, "Basel", "Genève", weight="length_km") == 98 + 158
    graph.remove_edge("Basel", "Bern")
    graph.add_edge("Basel", "Genève", length_km=250)
    edited = lp.from_networkx(graph)
    assert edited.link("Genève", "Basel")["length_km"] == 250
    assert len({link["id"] for link in edited.links}) == len(towns.links)
    assert edited.demands == towns.demands
    assert towns.link("Basel", "Bern")["length_km"] == 98


def test_parallel_links_need_a_multigraph():
    network = lp.from_networkx(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]))
    assert network.to_networkx().number_of_edges("0", "1") == 2
    with pytest.raises(lp.InputError, match="parallel"):
        network.to_networkx(multigraph=False)


def test_an_edit_reaches_the_next_solve_but_no_copy(line):
    network = lp.from_networkx(line, {("C", "B"): 30})
    settings = {"capacity": 10, "rates": [10], "wavelengths": 3, "iterations": 20}
    narrow = network.copy()
    narrow.link("A", "B")["wavelengths"] = 1
    with pytest.warns(lp.InputWarning, match="raise `wavelengths`"):
        assert len(lp.groom(narrow, **settings).to_networkx("lightpaths")["C"]["B"]) == 1
    assert len(lp.groom(network, **settings).to_networkx("lightpaths")["C"]["B"]) == 3


def test_a_network_outlives_its_file_and_its_process(towns, tmp_path):
    towns.name = "towns"
    towns.save(tmp_path / "towns.json")
    network = lp.read(tmp_path / "towns.json")
    (tmp_path / "towns.json").unlink()
    assert network == towns == lp.Network(towns.to_dict())
    assert lp.rwa(pickle.loads(pickle.dumps(network))).network.name == "towns"
