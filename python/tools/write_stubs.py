"""write_stubs.py FILE: the stubs of the models' functions, from the package that was just built."""

import inspect
import sys
import textwrap
from pathlib import Path

import lambdaplan

HEAD = """\
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from ._demands import Demands
from ._files import Path, Source
from ._plan import Plan
from ._solving import Progress, Subject
"""


def stub_of(model: str) -> str:
    function = getattr(lambdaplan, model)
    network, *keywords = (
        f"{each.name}: {each.annotation}{'' if each.default is each.empty else ' = None'}"
        for each in inspect.signature(function).parameters.values()
    )
    parameters = "".join(f"    {parameter},\n" for parameter in (network, "*", *keywords))
    docstring = textwrap.indent(f'"""{function.__doc__}\n"""', "    ")
    return f"def {model}(\n{parameters}) -> Plan:\n{docstring}\n"


def main() -> None:
    names = f"__all__ = {list(lambdaplan.MODELS)!r}\n"
    Path(sys.argv[1]).write_text("\n".join([HEAD, names, *map(stub_of, lambdaplan.MODELS)]))


if __name__ == "__main__":
    main()
