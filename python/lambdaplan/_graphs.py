"""NetworkX graphs, to and from the documents that the engine reads."""

import copy
import itertools
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._core import InputError
from ._values import Record, id_of

if TYPE_CHECKING:
    import networkx

# The graph's attribute for what a graph has no place for.
_KEPT = "lambdaplan"


def is_graph(value: object) -> bool:
    return hasattr(value, "is_multigraph")


def _without(record: Mapping[Any, object], *keys: str) -> Record:
    return {str(key): value for key, value in record.items() if key not in keys}


def _aside(attributes: Mapping[Any, object], *reserved: str) -> Record:
    """Renames the attributes whose names are taken, so that a note says that they are left out."""
    return {
        f"the attribute {name}" if name in reserved else str(name): value
        for name, value in attributes.items()
    }


def _instance_of(graph: "networkx.Graph") -> Record:
    """Of a graph from `graph_of`. Its links get back their order and their direction."""
    kept = graph.graph[_KEPT]
    places = {link: (place, source) for place, (link, source) in enumerate(kept["sources"].items())}
    edges = list(graph.edges(data=True))
    taken = {attributes.get("id") for _, _, attributes in edges} | set(places)
    unused = (link for number in itertools.count() if (link := f"L{number}") not in taken)
    links = []
    for first, second, attributes in edges:
        link = id_of(attributes["id"]) if "id" in attributes else next(unused)
        place, source = places.get(link, (len(places), None))
        ends = [id_of(first), id_of(second)]
        if source == ends[1] and not graph.is_directed():
            ends.reverse()
        links.append((place, {**attributes, "id": link, "source": ends[0], "target": ends[1]}))
    return {
        **kept["instance"],
        "name": graph.name,
        "directed": graph.is_directed(),
        "nodes": [{**_without(own, "pos"), "id": id_of(node)} for node, own in graph.nodes.items()],
        "links": [link for _, link in sorted(links, key=lambda placed: placed[0])],
        "demands": graph.graph.get("demands", []),
    }


def document_of(graph: "networkx.Graph") -> Record:
    if _KEPT in graph.graph:
        return _instance_of(graph)
    return {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "graph": _without(graph.graph, "demands"),
        "nodes": [{**_aside(own, "id"), "id": id_of(node)} for node, own in graph.nodes.items()],
        "edges": [
            {**_aside(own, "source", "target"), "source": id_of(source), "target": id_of(target)}
            for source, target, own in graph.edges(data=True)
        ],
    }


def _position(node: Record) -> Record:
    for across, up in (("lon", "lat"), ("x", "y")):
        if across in node and up in node:
            return {"pos": (node[across], node[up])}
    return {}


def graph_of(
    nodes: Iterable[Record], edges: list[Record], *, directed: bool, multigraph: bool | None
) -> "networkx.Graph":
    """`multigraph` is None for one only if edges are parallel."""
    import networkx

    graph = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    for node in copy.deepcopy(nodes):
        graph.add_nodes_from([(node["id"], {**_without(node, "id"), **_position(node)})])
    graph.add_edges_from(
        (edge["source"], edge["target"], edge.get("id"), _without(edge, "source", "target"))
        for edge in copy.deepcopy(edges)
    )
    simple = networkx.DiGraph(graph) if directed else networkx.Graph(graph)
    has_parallels = simple.number_of_edges() < graph.number_of_edges()
    if has_parallels and multigraph is False:
        raise InputError("there are parallel links, which multigraph=False would merge")
    return graph if has_parallels or multigraph else simple


def keep_in(graph: "networkx.Graph", instance: Record) -> None:
    """So that `document_of` gives the instance back."""
    graph.name = instance["name"]
    graph.graph["demands"] = copy.deepcopy(instance["demands"])
    graph.graph[_KEPT] = {
        "instance": copy.deepcopy(_without(instance, "nodes", "links", "demands")),
        "sources": {link["id"]: link["source"] for link in instance["links"]},
    }
