"""A network with its traffic and settings, and the ways to get one."""

import copy
import dataclasses
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from . import _core, _demands, _graphs, _messages
from ._demands import Demands
from ._files import File, Path, Source, file_of, write
from ._values import Record, id_of, settings_of, with_ids

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True)
class Recipe:
    """What a network is read from. Each model reads that anew, as the command would."""

    network: File
    nodes: File | None = None
    demands: tuple[File, ...] = ()
    equipment: tuple[str, ...] = ()
    settings: Record = dataclasses.field(default_factory=dict)

    def files(self) -> _core.Files:
        held = [self.network, *self.demands, *([self.nodes] if self.nodes else [])]
        return _core.Files(
            self.network.name,
            self.nodes.name if self.nodes else None,
            [file.name for file in self.demands],
            list(self.equipment),
            [(file.name, file.content) for file in held],
            self.settings,
        )

    def with_changes(self, demands: Demands | None, settings: Record) -> "Recipe":
        """New demands, and new traffic, replace the old of either kind."""
        if demands is None and "traffic" not in settings:
            return dataclasses.replace(self, settings={**self.settings, **settings})
        kept = {name: value for name, value in self.settings.items() if name != "traffic"}
        bare = dataclasses.replace(self, demands=(), settings={**kept, **settings})
        if demands is None:
            return bare
        return dataclasses.replace(bare, demands=_demands.files_of(demands, bare._node_ids))

    def _node_ids(self) -> list[str]:
        text, _ = _core.read(self.files())
        return [node["id"] for node in json.loads(text)["nodes"]]


def _count(items: Sequence[object], noun: str) -> str:
    return f"{len(items):,} {noun}{'' if len(items) == 1 else 's'}"


class Network:
    """Nodes, links, demands and settings, as an instance file has them.

    `read`, `from_networkx` and `generate` make one, and so does `Network(document)` from a dict
    in that format. Its lists may be edited, and the next solve checks and uses them.
    """

    notes: list[str]
    """What the readers assumed, merged or left out."""

    def __init__(self, document: Mapping[str, object]) -> None:
        self._read(Recipe(File.of_json("network", {"format": 1, **document})))
        _messages.warn_of(self.notes)

    @classmethod
    def _of(cls, recipe: Recipe) -> "Network":
        network = cls.__new__(cls)
        network._read(recipe)
        return network

    def _read(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._text, notes = _core.read(recipe.files())
        self.notes = _messages.lines_of(notes)

    @cached_property
    def _document(self) -> Record:
        document: Record = json.loads(self._text)
        return document

    def _is_edited(self) -> bool:
        return "_document" in vars(self) and self._document != json.loads(self._text)

    def _current(self) -> Recipe:
        if not self._is_edited():
            return self._recipe
        lists = {
            key: [with_ids(record) for record in self._document[key]]
            for key in ("nodes", "links", "demands")
        }
        return Recipe(File.of_json("network", {**self._document, **lists}))

    @property
    def name(self) -> str:
        """It heads summaries and reports."""
        return str(self._document["name"])

    @name.setter
    def name(self, name: str) -> None:
        self._document["name"] = name

    @property
    def directed(self) -> bool:
        """Whether each link is one-way, and not a pair of opposite fibres."""
        return bool(self._document.get("directed"))

    @property
    def nodes(self) -> list[Record]:
        """A record for each node, with its `id` and its fields."""
        return self._records("nodes")

    @property
    def links(self) -> list[Record]:
        """A record for each link, with its `id`, `source`, `target` and fields."""
        return self._records("links")

    @property
    def demands(self) -> list[Record]:
        """A record for each demand, with its `id`, `source`, `target`, `value` and other fields."""
        return self._records("demands")

    def _records(self, key: str) -> list[Record]:
        records: list[Record] = self._document[key]
        return records

    @property
    def settings(self) -> Mapping[str, Record]:
        """The settings that it holds, by model. A solve's keywords beat them."""
        models = filter(self._document.__contains__, _core.model_names())
        return MappingProxyType({model: self._document[model] for model in models})

    def node(self, name: object) -> Record:
        """The record of the node with this id, or else with this name."""
        for key in ("id", "name"):
            found = [node for node in self.nodes if node.get(key) == id_of(name)]
            if len(found) == 1:
                return found[0]
        raise _core.InputError(f"no one node is called {name!r}")

    def link(self, first: object, second: object = None) -> Record:
        """The record of the link with this id, or of the one between these two nodes."""
        if second is None:
            found = [link for link in self.links if link.get("id") == first]
            wanted = f"with the id {first!r}"
        else:
            ends = (self.node(first)["id"], self.node(second)["id"])
            orders = {ends} if self.directed else {ends, ends[::-1]}
            found = [link for link in self.links if (link["source"], link["target"]) in orders]
            wanted = f"from {first!r} to {second!r}"
        if len(found) != 1:
            raise _core.InputError(f"there are {_count(found, 'link')} {wanted}, not one")
        return found[0]

    def with_demands(self, demands: Demands | None = None, **settings: object) -> "Network":
        """A copy with other demands, in any form that `read` takes, or with `traffic="gravity"`."""
        return _network_of(self._current(), demands, settings, known=self.notes)

    def copy(self) -> "Network":
        """One that can be edited without changing this one."""
        return copy.deepcopy(self)

    def to_json(self) -> str:
        """The text of an instance file."""
        return Network._of(self._current())._text if self._is_edited() else self._text

    def to_dict(self) -> Record:
        """The content of an instance file."""
        return copy.deepcopy(self._document)

    def save(self, file: Path) -> None:
        """Writes an instance file, which `read` and the command open."""
        write(file, self.to_json())

    def to_networkx(self, *, multigraph: bool | None = None) -> "networkx.Graph":
        """A graph with the fields as attributes, `pos` for drawing, and `graph["demands"]`.

        It is a multigraph if links are parallel, or if `multigraph` asks for one.
        `from_networkx` turns it back, with its settings.
        """
        instance = json.loads(self.to_json())
        graph = _graphs.graph_of(
            instance["nodes"], instance["links"], directed=self.directed, multigraph=multigraph
        )
        _graphs.keep_in(graph, instance)
        return graph

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self._document == other._document

    def __repr__(self) -> str:
        parts = {"node": self.nodes, "link": self.links, "demand": self.demands}
        counts = ", ".join(_count(items, noun) for noun, items in parts.items())
        return f"<Network {self.name!r}: {counts}>"


def _network_of(
    recipe: Recipe,
    demands: Demands | None,
    settings: Mapping[str, object],
    known: Sequence[str] = (),
) -> Network:
    network = Network._of(recipe.with_changes(demands, settings_of(settings)))
    _messages.warn_of(network.notes, known)
    return network


def recipe_of(
    source: Any, nodes: Source | None = None, equipment: Path | Sequence[Path] | None = None
) -> Recipe:
    """`source` is whatever can stand for a network."""
    if isinstance(source, Network):
        recipe = source._current()
    elif _graphs.is_graph(source):
        document = _graphs.document_of(source)
        recipe = Recipe(File.of_json("graph", document))
        if "demands" in source.graph and "demands" not in document:
            recipe = recipe.with_changes(source.graph["demands"], {})
    elif isinstance(source, Mapping):
        recipe = Recipe(File.of_json("network", source))
    elif hasattr(source, "decisions"):
        recipe = Recipe(File("plan", source.to_json().encode()))
    else:
        recipe = Recipe(file_of(source, "network"))
    if nodes is not None:
        recipe = dataclasses.replace(recipe, nodes=file_of(nodes, "nodes"))
    if equipment is not None:
        files = [equipment] if isinstance(equipment, str | os.PathLike) else equipment
        recipe = dataclasses.replace(recipe, equipment=tuple(map(os.path.abspath, files)))
    return recipe


def read(
    file: Source,
    *,
    demands: Demands | None = None,
    nodes: Source | None = None,
    equipment: Path | Sequence[Path] | None = None,
    **settings: object,
) -> Network:
    """Reads a network in any supported format, which is detected by content.

    Args:
        file: A path, an open file, or a table of links as a DataFrame or a list of records.
        demands: They replace the file's own. A file, a mapping from pairs of nodes to values, a
            list of records or of (source, target, value), a DataFrame with a row for each demand
            or with nodes as its labels, or a square array in the order of the nodes. For
            `multiperiod`, a list of files, or a list of values where the others have one.
        nodes: Positions and other fields of the nodes, in the forms of `file`.
        equipment: GNPy's equipment files, for `flexgrid`.
        settings: `traffic="uniform"` or `"gravity"` generates demands from `seed`. The others
            settle what a file leaves open, as `length_unit="m"` and `both_ways=True` do.

    Raises:
        InputError: With the place and the cause.
    """
    return _network_of(recipe_of(file, nodes, equipment), demands, settings)


def from_networkx(
    graph: "networkx.Graph", demands: Demands | None = None, **settings: object
) -> Network:
    """Makes a network of a NetworkX graph.

    Attributes that mean one of our fields are kept, such as `pos`, `length` and `wavelengths`.
    `demands` and `settings` are those of `read`, and an array is in the order of `graph.nodes`.
    Without `demands`, they come from `graph.graph["demands"]` if that is there.
    """
    if not _graphs.is_graph(graph):
        raise _core.InputError(f"`graph` must be a NetworkX graph, not {type(graph).__name__}")
    return _network_of(recipe_of(graph), demands, settings)


def generate(
    kind: str, *, topology: "Network | Source | networkx.Graph | None" = None, **settings: object
) -> Network:
    """Makes up a network with its traffic, as the command `generate` does.

    Args:
        kind: "grid" or "random" for a wireless mesh, or else "topology", "multiperiod",
            "provision" or "spare".
        topology: The fibre network to put the traffic on, in place of a random one.
        settings: `nodes`, `seed`, and those of the kind.
    """
    fibres = "" if topology is None else _network_of(recipe_of(topology), None, {}).to_json()
    text, notes = _core.generate(kind, settings_of(settings), fibres)
    network = Network._of(Recipe(File(kind, text.encode())))
    network.notes = _messages.lines_of(notes)
    _messages.warn_of(network.notes)
    return network
