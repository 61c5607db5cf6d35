"""Offline network planning: a checked plan, and a proven bound on how much better any could be.

    network = lambdaplan.read("links.csv", demands="matrix.csv")
    plan = lambdaplan.groom(network, wavelengths=40, time_limit=10)
    plan.report("plan.html")

Each of the `MODELS` is a function, and `help` lists its keywords.
"""

from . import _core, _models
from ._core import InputError
from ._messages import InputWarning
from ._models import *  # noqa: F401, F403
from ._network import Network, from_networkx, generate, read
from ._plan import Plan, read_plan
from ._solving import Progress, export_mps, solve
from ._sweep import Sweep, sweep

__version__: str = _core.version()
MODELS: tuple[str, ...] = tuple(_core.model_names())

__all__ = [
    "MODELS",
    "InputError",
    "InputWarning",
    "Network",
    "Plan",
    "Progress",
    "Sweep",
    "export_mps",
    "from_networkx",
    "generate",
    "read",
    "read_plan",
    "solve",
    "sweep",
]
__all__ += _models.__all__
