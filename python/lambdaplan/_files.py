"""Files and tables as the bytes that the engine's readers take."""

import csv
import io
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Any, Protocol, TypeAlias, runtime_checkable

from . import _core
from ._values import Record, id_of, plain, without_blanks

Path: TypeAlias = str | os.PathLike[str]


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame."""

    @property
    def columns(self) -> Any:
        ...

    @property
    def index(self) -> Any:
        ...

    def to_dict(self, *arguments: Any, **keywords: Any) -> Any:
        ...

    def to_numpy(self, *arguments: Any, **keywords: Any) -> Any:
        ...

    def to_csv(self, *arguments: Any, **keywords: Any) -> Any:
        ...


Source: TypeAlias = Path | IO[str] | IO[bytes] | Frame | Sequence[Mapping[str, object]]


@dataclass(frozen=True)
class File:
    """It is kept in memory, since a model may read it again in its own way."""

    name: str
    content: bytes

    @staticmethod
    def of_json(name: str, document: object) -> "File":
        text = json.dumps(plain(document))
        if "NaN" in text or "Infinity" in text:
            # These are no JSON. As texts, they are refused under the name of their field.
            text = json.dumps(json.loads(text, parse_constant=str))
        return File(name, text.encode())

    @staticmethod
    def of_records(name: str, records: Sequence[Record]) -> "File":
        headings = list(dict.fromkeys(heading for record in records for heading in record))
        text = io.StringIO()
        writer = csv.DictWriter(text, headings)
        writer.writeheader()
        writer.writerows(records)
        return File(name, text.getvalue().encode())


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) or hasattr(source, "read")


def _has_row_labels(frame: Frame) -> bool:
    is_named = any(name is not None for name in frame.index.names)
    return is_named or not set(map(id_of, frame.index)).isdisjoint(map(id_of, frame.columns))


def file_of(source: object, keyword: str) -> File:
    """Messages call what has no name of its own by its keyword."""
    if isinstance(source, str | os.PathLike):
        return File(os.fspath(source), _core.read_bytes(source))
    if isinstance(source, Frame):
        return File(keyword, source.to_csv(index=_has_row_labels(source)).encode())
    if hasattr(source, "read"):
        content = source.read()
        return File(keyword, content.encode() if isinstance(content, str) else content)
    if isinstance(source, Sequence) and all(isinstance(row, Mapping) for row in source):
        return File.of_records(keyword, [without_blanks(row) for row in source])
    raise _core.InputError(
        f"`{keyword}` must be a path, an open file, a DataFrame or a list of records, "
        f"not {type(source).__name__}"
    )


def write(file: Path, content: str | bytes) -> None:
    """Writes the file whole, or leaves it as it was."""
    _core.write_file(file, content.encode() if isinstance(content, str) else content)
