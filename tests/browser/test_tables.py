"""The tables, and how they are tied to the map."""

import json

import pytest
from playwright.sync_api import expect

from networks import ROOT


@pytest.fixture(scope="module")
def nsfnet(solve):
    return solve("groom", ROOT / "data" / "groom-nsfnet13.json", "--iterations", 5)


def test_a_table_is_searched_sorted_and_paged(report, nsfnet):
    demands = json.loads(nsfnet.read_text())["instance"]["demands"]
    reader = report(nsfnet)
    reader.choose("Table", "Demands")
    shown = reader.page.locator(".pager output")
    expect(shown).to_have_text(f"1–12 of {len(demands)}")
    reader.press("flows")
    counts = sorted((demand.get("count", 1) for demand in demands), reverse=True)
    assert list(map(int, reader.column("flows"))) == counts[:12]
    reader.rows.last.press("ArrowDown")
    expect(reader.rows.first).to_be_focused()
    assert list(map(int, reader.column("flows"))) == counts[12:24]
    reader.page.locator("th[aria-sort=descending] button").click()
    assert list(map(int, reader.column("flows"))) == counts[::-1][:12]

    search = reader.page.get_by_label("Search this table")
    search.fill("ca1 TX")
    assert reader.rows.count() == sum({d["source"], d["target"]} == {"CA1", "TX"} for d in demands)
    search.fill("nowhere")
    expect(shown).to_have_text("No row matches")


def test_a_lightpath_lights_its_links_and_a_link_lists_its_lightpaths(report, nsfnet):
    plan = json.loads(nsfnet.read_text())
    ends = {
        e["id"]: "-".join(sorted([e["source"], e["target"]])) for e in plan["instance"]["links"]
    }
    reader = report(nsfnet)
    reader.choose("Table", "Lightpaths")
    reader.rows.nth(5).click()
    route = plan["lightpaths"][5]["links"]
    assert reader.lines("lit") == sorted(ends[link] for link in route)

    reader.page.get_by_label("Find on the map").fill(route[0])
    reader.page.keyboard.press("Enter")
    crossing = [str(n) for n, each in enumerate(plan["lightpaths"]) if route[0] in each["links"]]
    reader.press(f"{len(crossing)} lightpaths")
    reader.press("index")
    assert reader.column("index") == crossing[::-1][:12]
    reader.page.locator(".scope").click()
    expect(reader.page.locator(".pager output")).to_contain_text(f"of {len(plan['lightpaths'])}")
