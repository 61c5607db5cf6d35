import json
import subprocess
import sys
from pathlib import Path

import lambdaplan as lp
import networkx as nx
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def command():
    """Runs the command that the package carries, and returns the JSON that it writes."""

    def run(*words):
        line = [sys.executable, "-m", "lambdaplan", *map(str, words), "--quiet", "-o", "-"]
        return json.loads(subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout)

    return run


@pytest.fixture
def towns():
    folder = ROOT / "data" / "spreadsheet"
    return lp.read(folder / "links.csv", demands=folder / "matrix.csv")


@pytest.fixture
def line():
    """C - A - B, with the nodes in neither the order of the alphabet nor that of the links."""
    graph = nx.Graph(name="line")
    graph.add_nodes_from("BCA")
    graph.add_edges_from([("C", "A"), ("A", "B")], length=50)
    return graph


@pytest.fixture(scope="session")
def nsfnet():
    """It does not close its gap, so it runs until it is stopped."""
    return lp.read(ROOT / "data" / "groom-nsfnet13.json")


@pytest.fixture(scope="session")
def plan(nsfnet):
    return lp.groom(nsfnet, iterations=100, certificate=True)
