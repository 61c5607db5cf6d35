"""Demands in the forms that Python has for them."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any, Protocol, TypeAlias

from ._core import InputError
from ._files import File, Frame, Source, file_of, is_file
from ._values import Plain, Record, id_of, plain, with_ids, without_blanks


class Array(Protocol):
    """A NumPy array."""

    def tolist(self) -> Any:
        ...


Demands: TypeAlias = Source | Mapping[Any, Any] | Array | Iterable[Any]

_FORMS = "a file, a mapping from pairs to values, a list of records, a DataFrame or a square array"


def _is_amount(value: Plain) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < math.inf


def _demand(source: object, target: object, amount: object) -> Record:
    """A list has a value for each period, and a mapping has the demand's fields."""
    value = plain(amount)
    ends = {"source": id_of(source), "target": id_of(target)}
    if isinstance(value, dict):
        return {**value, **ends}
    if not all(map(_is_amount, value if isinstance(value, list) else [value])):
        raise InputError(
            f"`demands` from {ends['source']!r} to {ends['target']!r} must be a finite number "
            f"that is not negative, not {value!r}"
        )
    return {**ends, "values" if isinstance(value, list) else "value": value}


def _from_pairs(amounts: Iterable[tuple[object, object]]) -> Iterator[Record]:
    for key, amount in amounts:
        if isinstance(key, tuple) and len(key) == 2:
            yield _demand(key[0], key[1], amount)
        elif isinstance(amount, Mapping):
            yield from (_demand(key, target, each) for target, each in amount.items())
        else:
            raise InputError(f"`demands` has the key {key!r}, which is no (source, target) pair")


def _from_matrix(rows: Sequence[Any], nodes: Sequence[str]) -> Iterator[Record]:
    widths = sorted({len(row) for row in rows})
    if len(rows) != len(nodes) or widths != [len(nodes)]:
        raise InputError(
            f"`demands` must have a row and a column for each of the {len(nodes)} nodes, "
            f"not {len(rows)} rows of {' or '.join(map(str, widths))}"
        )
    for source, row in zip(nodes, rows):
        for target, amount in zip(nodes, row):
            if any(amount) if isinstance(amount, list) else amount != 0:
                yield _demand(source, target, amount)


def _from_rows(rows: list[Any], nodes: Callable[[], Sequence[str]]) -> Iterable[Record]:
    if all(isinstance(row, Mapping) for row in rows):
        return map(without_blanks, rows)
    if all(hasattr(row, "_asdict") for row in rows):
        return (without_blanks(row._asdict()) for row in rows)
    if not all(isinstance(row, Sized) and not isinstance(row, str) for row in rows):
        raise InputError(f"`demands` must be {_FORMS}, not a list with {rows[0]!r} in it")
    if all(len(row) == 3 and (isinstance(row, tuple) or isinstance(row[0], str)) for row in rows):
        return (_demand(*row) for row in rows)
    return _from_matrix([plain(row) for row in rows], nodes())


def _has_own_headings(headings: Iterable[object]) -> bool:
    known = set(headings)
    return {"source", "target"} <= known and not known.isdisjoint({"value", "values"})


def _is_unlabelled(frame: Frame, nodes: Callable[[], Sequence[str]]) -> bool:
    positions = range(len(frame.columns))
    return list(frame.columns) == list(positions) and set(map(str, positions)) != set(nodes())


def _records_of(demands: Any, nodes: Callable[[], Sequence[str]]) -> Iterable[Record]:
    if isinstance(demands, Frame):
        if _has_own_headings(demands.columns):
            return _from_rows(demands.to_dict("records"), nodes)
        return _from_rows(demands.to_numpy().tolist(), nodes)
    # A sparse matrix of SciPy, and a frame of Polars.
    for converter in ("toarray", "to_dicts"):
        if hasattr(demands, converter):
            return _records_of(getattr(demands, converter)(), nodes)
    if hasattr(demands, "items"):
        return _from_pairs(demands.items())
    rows = demands.tolist() if hasattr(demands, "tolist") else demands
    if not isinstance(rows, Iterable):
        raise InputError(f"`demands` must be {_FORMS}, not {type(demands).__name__}")
    return _from_rows(list(rows), nodes)


def files_of(demands: object, nodes: Callable[[], Sequence[str]]) -> tuple[File, ...]:
    """One file, or one for each period. `nodes` gives the ids in order, for an array."""
    if is_file(demands):
        return (file_of(demands, "demands"),)
    if isinstance(demands, list | tuple) and demands:
        if all(is_file(period) or isinstance(period, Frame) for period in demands):
            return tuple(file_of(each, f"demands[{at}]") for at, each in enumerate(demands))
    # The reader of tables knows other headings, units and labelled matrices.
    if isinstance(demands, Frame):
        if not _has_own_headings(demands.columns) and not _is_unlabelled(demands, nodes):
            return (file_of(demands, "demands"),)
    records = list(_records_of(demands, nodes))
    if not records:
        raise InputError("`demands` holds no demands")
    if not any(map(_has_own_headings, records)):
        return (File.of_records("demands", records),)
    for position, record in enumerate(records):
        if not _has_own_headings(record):
            raise InputError(f"`demands[{position}]` lacks a source, a target or a value: {record}")
    return (File.of_json("demands", {"demands": [with_ids(record) for record in records]}),)
