"""Python's many kinds of numbers and containers, as the plain ones of JSON."""

import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

Plain: TypeAlias = "None | bool | float | str | list[Plain] | dict[str, Plain]"
Record: TypeAlias = dict[str, Any]

_DEEPEST = 32


def plain(value: object, depth: int = 0) -> Plain:
    """What is no number, text or container becomes its text, for the engine to refuse by name."""
    if value is None or type(value) in (bool, int, float, str):
        return value  # type: ignore[return-value]
    if depth > _DEEPEST:
        return "..."
    if hasattr(value, "columns") and hasattr(value, "to_dict"):
        return [without_blanks(row) for row in value.to_dict("records")]
    if hasattr(value, "tolist"):
        return plain(value.tolist(), depth + 1)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    if isinstance(value, Mapping):
        return {id_of(name): plain(member, depth + 1) for name, member in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [plain(item, depth + 1) for item in value]
    return str(value)


def without_blanks(row: Mapping[Any, object]) -> dict[str, Plain]:
    """pandas has NaN, or else None, where a cell is empty."""
    cells = {str(name): plain(cell) for name, cell in row.items()}
    return {
        name: cell
        for name, cell in cells.items()
        if cell is not None and not (isinstance(cell, float) and math.isnan(cell))
    }


def id_of(key: object) -> str:
    """The id of a node: 7 and 7.0 give "7", and (0, 1) gives "0,1", as they do in a file."""
    if isinstance(key, tuple | list):
        return ",".join(map(id_of, key))
    if isinstance(key, float) and key.is_integer():
        return str(int(key))
    return str(key)


def with_ids(record: Record) -> Record:
    """With its own id and those of its ends as text."""
    ids: Record = {key: id_of(record[key]) for key in ("id", "source", "target") if key in record}
    return {**record, **ids}


def settings_of(keywords: Mapping[str, object]) -> Record:
    """None stands for the default."""
    return {name: plain(value) for name, value in keywords.items() if value is not None}
