"""A function for each model of the registry. The build writes their stubs."""

import inspect
import math
import textwrap
from collections.abc import Callable
from typing import Any

from . import _core
from ._messages import keyword_of, with_keywords
from ._plan import Plan
from ._solving import Subject, solve

__all__: list[str] = _core.model_names()

# Name, type and help of the keywords that are handled in Python.
_SHARED = [
    ("demands", "Demands", "They replace the network's own, in any form that `read` takes"),
    ("nodes", "Source", "Positions and other fields of the nodes, as for `read`"),
    ("equipment", "Path | Sequence[Path]", "GNPy's equipment files, as for `read`"),
    (
        "progress",
        "Callable[[Progress], object]",
        "Called up to ten times a second. It may raise StopIteration to end the solve",
    ),
    ("quiet", "bool", "False prints the notes and the progress to standard error [True]"),
]


def _described(keyword: "_core._Keyword") -> tuple[str, str, str]:
    choices, default = keyword["choices"], keyword["default"]
    kind = f"Literal{choices!r}" if choices and keyword["type"] == "str" else keyword["type"]
    text = with_keywords(keyword["help"])
    if choices:
        text += f" ({', '.join(map(repr, choices))})"
    if default is not None:
        text += " [math.inf]" if default == math.inf else f" [{default:g}]"
    return keyword["name"], kind, text


def _function_for(name: str) -> Callable[..., Plan]:
    model = _core.describe(name)
    keywords = [*map(_described, model["keywords"]), *_SHARED]
    if earlier := model["earlier"]:
        keywords.insert(0, (keyword_of(earlier["name"]), "Plan | Path", earlier["help"]))

    def function(network: "Subject | None" = None, **given: Any) -> Plan:
        return solve(name, network, **given)

    parameter = inspect.Parameter
    network = parameter("network", parameter.POSITIONAL_OR_KEYWORD, annotation="Subject")
    if not model["needs_network"]:
        network = network.replace(annotation="Subject | None", default=None)
    optional = [
        parameter(keyword, parameter.KEYWORD_ONLY, default=None, annotation=f"{kind} | None")
        for keyword, kind, _ in keywords
    ]
    lines = [
        textwrap.fill(f"{keyword}: {text}", 92, initial_indent=" " * 4, subsequent_indent=" " * 8)
        for keyword, _, text in keywords
    ]
    function.__name__ = function.__qualname__ = name
    function.__module__ = __package__
    signature = inspect.Signature([network, *optional], return_annotation="Plan")
    setattr(function, "__signature__", signature)
    function.__doc__ = "\n".join(
        [
            f"{model['help']}.\n",
            "Ctrl-C ends the solve, and it returns the best plan so far.\n",
            "Args:",
            "    network: A Network, a NetworkX graph, a Plan, or a file as for `read`",
            *lines,
            "\nRaises:",
            "    InputError: With the place and the cause.",
        ]
    )
    return function


globals().update({name: _function_for(name) for name in __all__})
