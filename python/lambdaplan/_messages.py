"""The engine's errors, warnings and notes, in Python's terms."""

import inspect
import keyword
import re
import warnings
from collections.abc import Container, Iterable

# The engine names a setting as `seed`, or as `seed=3`. What is in double quotes is the user's text.
_SETTING = re.compile(r'"[^"]*"|`(?P<name>[a-z_]+)(?:=(?P<value>[^`]*))?`')
_NUMBER = r"-?[0-9.]+(?:e[-+]?[0-9]+)?"
_WARNING = "warning: "


class InputWarning(UserWarning):
    """Input that is hard to believe, or that had to be guessed at."""


def keyword_of(setting: str) -> str:
    """`from` cannot be a keyword, so it is `from_`."""
    return setting + "_" if keyword.iskeyword(setting) else setting


def _literal(value: str) -> str:
    if value in ("true", "false"):
        return value.title()
    if re.fullmatch(_NUMBER, value):
        return value
    if re.fullmatch(f"{_NUMBER}(,{_NUMBER})+", value):
        return f"[{value.replace(',', ', ')}]"
    return repr(value)


def with_keywords(message: str) -> str:
    """Spells the settings in a message as they would be typed."""

    def spell(found: re.Match[str]) -> str:
        if found["name"] is None:
            return found[0]
        name = keyword_of(found["name"])
        return f"`{name}`" if found["value"] is None else f"{name}={_literal(found['value'])}"

    return _SETTING.sub(spell, message)


def lines_of(notes: tuple[list[str], list[str]]) -> list[str]:
    """The remarks and then the warnings, each labelled as the command does."""
    remarks, cautions = notes
    lines = [f"note: {text}" for text in remarks] + [_WARNING + text for text in cautions]
    return [with_keywords(line) for line in lines]


def is_warning(line: str) -> bool:
    return line.startswith(_WARNING)


def warn_of(lines: Iterable[str], known: Container[str] = ()) -> None:
    """Issues the new warnings among the lines, at the user's line of code."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for line in lines:
        if is_warning(line) and line not in known:
            warnings.warn(line.removeprefix(_WARNING), InputWarning, stacklevel=level)
