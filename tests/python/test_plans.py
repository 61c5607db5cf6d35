import json
import pickle
import zipfile

import lambdaplan as lp
import networkx as nx
import pandas as pd
import pytest


def test_a_plan_survives_a_file_and_a_pickle(plan, tmp_path):
    plan.save(tmp_path / "plan.json")
    assert lp.read_plan(tmp_path / "plan.json").tables == plan.tables
    assert str(pickle.loads(pickle.dumps(plan))) == str(plan)


def test_tables_agree_with_the_decisions(plan):
    table = pd.DataFrame(plan.tables["lightpaths"])
    assert table["wavelength"].dtype.kind == "i"
    assert list(table["wavelength"]) == [
        each["wavelength"] for each in plan.decisions["lightpaths"]
    ]
    hops = sum(len(each["links"]) for each in plan.decisions["lightpaths"])
    links = plan.to_networkx()
    assert links.size("forward") + links.size("backward") == hops
    assert plan.to_networkx("lightpaths").number_of_edges() == len(table)


def test_verify_names_a_violation_and_the_report_refuses_it(plan, tmp_path):
    document = json.loads(plan.to_json())
    document["lightpaths"][0]["wavelength"] = 4000
    (tmp_path / "broken.json").write_text(json.dumps(document))
    broken = lp.read_plan(tmp_path / "broken.json")
    assert "4000" in broken.verify()[0]
    with pytest.raises(lp.InputError, match="4000"):
        broken.report(tmp_path / "broken.html")
    assert not (tmp_path / "broken.html").exists()


def test_the_name_chooses_what_is_saved(root, tmp_path):
    folder = root / "data" / "spreadsheet"
    plan = lp.rwa(folder / "links.csv", nodes=folder / "nodes.csv", demands=folder / "matrix.csv")
    for name in ("plan.xlsx", "plan.geojson", "plan.html"):
        plan.save(tmp_path / name)
    assert b"lightpaths" in zipfile.ZipFile(tmp_path / "plan.xlsx").read("xl/workbook.xml")
    assert json.loads((tmp_path / "plan.geojson").read_text())["type"] == "FeatureCollection"
    assert (tmp_path / "plan.html").read_text() == plan.to_html()


def test_two_plans_are_compared(nsfnet, plan, towns):
    other = lp.groom(nsfnet, iterations=5, transmitters=3)
    assert plan.to_html(compared_with=other) not in (plan.to_html(), other.to_html())
    with pytest.raises(lp.InputError, match="network"):
        plan.to_html(compared_with=lp.groom(towns, iterations=5))


def test_names_stay_text_in_a_notebook():
    name = "<img src=x onerror=alert(1)>"
    plan = lp.rwa(nx.Graph([(name, "B")], name=name), demands={(name, "B"): 1})
    assert name in str(plan)
    assert "<img" not in plan._repr_html_()
    assert "<script" not in plan._repr_html_()


def test_what_was_computed_follows_an_edit_of_the_network():
    def network_of(km):
        return lp.read([{"from": "A", "to": "B", "km": km}], demands={("A", "B"): 800})

    network = lp.flexgrid(network_of(100), iterations=5).network
    network.links[0]["length_km"] = 700
    network.links[0]["snr_db"]["100G-32"] = 13
    edited = lp.flexgrid(network, iterations=5)
    fresh = lp.flexgrid(network_of(700), iterations=5)
    assert edited.network.links[0]["snr_db"] == {**fresh.network.links[0]["snr_db"], "100G-32": 13}
    assert edited.objective == fresh.objective
