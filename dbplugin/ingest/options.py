"""The options of `load` and `derive`, checked and put into one form."""

import codecs
import csv
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import date, timedelta
from difflib import get_close_matches
from functools import cache
from itertools import combinations
from numbers import Integral
from typing import Any, Self
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from dbplugin.errors import InputError
from dbplugin.ingest import limits
from dbplugin.model.timeline import NANOSECONDS

SELECTING = ("table", "query", "label", "key", "rel")
"""Options that name rows in the database."""
READING = (
    *("src", "dst", "time", "end", "arrival", "length", "action", "bipartite", "missing"),
    *("time_format", "time_from_name", "skip_bad_rows"),
    *("encoding", "separator", "header", "comments", "decimal", "sheet"),
)
"""Options that say how a source is read."""
TIMING = ("step", "time_unit", "from_", "to", "timezone")
"""Options that place times in steps."""
LASTING = ("end", "arrival", "length", "action")
"""Options that each name a column which says when a contact is over."""
SHUFFLES = ("times", "timelines", "gaps")

_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "pipe": "|"}
_TIME_UNITS = {"s": "s", "ms": "ms", "us": "us", "µs": "us", "ns": "ns", "excel": "excel"}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class LoadOptions:
    """None means not given. Make one with `of`."""

    table: str | None = None
    query: str | None = None
    label: tuple[str, ...] | None = None
    key: tuple[str, ...] | None = None
    attach: bool | None = None
    rel: str | None = None
    src: str | int | None = None
    dst: str | int | None = None
    time: str | int | None = None
    end: str | int | None = None
    arrival: str | int | None = None
    length: str | int | None = None
    action: str | int | None = None
    keep: tuple[str | int, ...] | None = None
    where: str | None = None
    bipartite: bool | None = None
    missing: tuple[str, ...] | None = None
    directed: bool | None = None
    strict: bool | None = None
    max_wait: str | None = None
    step: str | None = None
    time_unit: str | None = None
    timezone: str | None = None
    duration: int | None = None
    from_: str | None = None
    to: str | None = None
    vertices: str | tuple[Any, ...] | None = None
    shuffle: str | None = None
    seed: int | None = None
    append: bool = False
    replace: bool = False
    time_format: str | None = None
    time_from_name: bool | str | None = None
    skip_bad_rows: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    comments: str | None = None
    decimal: str | None = None
    sheet: str | int | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        known = [field.name for field in fields(cls)]
        values = {}
        for written, value in given.items():
            name = "from_" if written == "from" else written.replace("-", "_")
            if name == "no_attach":
                name, value = "attach", None if value is None else not value
            if name not in known:
                close = get_close_matches(name, known, 1)
                advice = f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(known)}"
                raise InputError(f'there is no option "{written}"; {advice}')
            if value is not None:
                convert, expected = _FORMS.get(name, (_text, "a text"))
                try:
                    values[name] = convert(value)
                except (ValueError, TypeError, LookupError, re.error):
                    raise InputError(f'{flag(name)} takes {expected}, not "{value}"') from None
        options = cls(**values)
        options._check_together()
        return options

    @property
    def end_column(self) -> str | int | None:
        """The column of each row's second time, which is read alike whether it is an end or an arrival."""
        return self.arrival if self.end is None else self.end

    @property
    def node_keys(self) -> dict[str, str]:
        """Each `--label` with its `--key`."""
        labels, keys = self.label or (), self.key or ()
        return dict(zip(labels, keys * len(labels) if len(keys) == 1 else keys, strict=True))

    def given(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def _check_together(self) -> None:
        exclusive = [("append", "replace"), ("table", "query"), ("table", "rel"), ("query", "rel")]
        exclusive += [("time", "time_from_name"), *combinations(LASTING, 2)]
        for one, other in exclusive:
            if getattr(self, one) and getattr(self, other):
                raise InputError(f"{flag(one)} and {flag(other)} exclude each other; pass one of them")
        if self.arrival is not None and (self.duration or 1) > 1:
            raise InputError("--arrival and --duration exclude each other; pass one of them")
        if (self.label is None) != (self.key is None):
            raise InputError("--label and --key name the nodes together; pass both")
        if self.label and self.key and len(self.key) not in (1, len(self.label)):
            raise InputError("pass one --key for all labels, or one for each --label in the same order")
        if self.label and len(set(self.label)) < len(self.label):
            raise InputError("a --label is given twice; name each label once")
        if self.seed is not None and self.shuffle is None:
            raise InputError("--seed is the seed of --shuffle; pass both, or neither")


def flag(name: str) -> str:
    return "--" + name.rstrip("_").replace("_", "-")


def moment_text(value: object) -> str:
    """A time as a command line would give it."""
    if isinstance(value, bool):
        raise TypeError
    return value.isoformat() if isinstance(value, date) else str(value).strip()


def length_text(value: object) -> str:
    """A length of time as a command line would give it."""
    if isinstance(value, np.timedelta64):
        length = int(value.astype("m8[ns]").astype(np.int64))
    elif isinstance(value, timedelta):
        length = (value // timedelta(microseconds=1)) * 1000 + getattr(value, "nanoseconds", 0)
    else:
        return moment_text(value)
    return next(f"{length // size}{unit}" for unit, size in NANOSECONDS.items() if length % size == 0)


def _text(value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise TypeError
    return value


def _column(value: object) -> str | int:
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else _text(value)


def _time_columns(value: object) -> str | int:
    return (
        ",".join(str(_column(part)) for part in value) if isinstance(value, list | tuple) else _column(value)
    )


def _listed(value: Any) -> list[Any]:
    """The items of a list, or of a text that has commas between them and quotes as in CSV."""
    if isinstance(value, str):
        return [item.strip() for item in next(csv.reader([_text(value)], skipinitialspace=True))]
    return list(value) if isinstance(value, Iterable) else [value]


def _kept(value: object) -> tuple[str | int, ...]:
    return tuple(map(_column, _listed(value)))


def _names(value: Any) -> tuple[str, ...] | None:
    return tuple(map(_text, [value] if isinstance(value, str) else value)) or None


def _zone(value: object) -> str:
    return ZoneInfo(_zone_names()[_text(str(value)).strip().lower()]).key


@cache
def _zone_names() -> dict[str, str]:
    return {zone.lower(): zone for zone in available_timezones() - {"localtime", "Factory"}}


def _seed(value: object) -> int:
    if (seed := int(str(value))) < 0:
        raise ValueError
    return seed


def _truth(value: object) -> bool:
    return _TRUTH[str(value).lower()]


def _duration(value: object) -> int:
    steps = int(str(value).removesuffix(".0"))
    if not 1 <= steps <= limits.STEPS:
        raise ValueError
    return steps


def _vertices(value: Any) -> str | tuple[Any, ...]:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    return tuple(value.to_pylist() if hasattr(value, "to_pylist") else value)


def _time_from_name(value: object) -> bool | str:
    return value if isinstance(value, bool) else re.compile(_text(value)).pattern


def _encoding(value: object) -> str:
    "".encode(_text(value))
    return codecs.lookup(_text(value)).name


def _separator(value: Any) -> str:
    separator = _SEPARATORS.get(str(value).lower(), str(value))
    if len(separator) != 1 or not separator.isascii() or separator.isalnum() or separator in '"\r\n':
        raise ValueError
    return separator


def _comments(value: object) -> str:
    if value is False or value in ("none", ""):
        return ""
    if not re.fullmatch(r"[!-/:-@\[-`{-~]+", _text(value)):
        raise ValueError
    return _text(value)


_SWITCH = (_truth, "true or false")
_COLUMN = (_column, "a column's name or position")
_FORMS: dict[str, tuple[Callable[[Any], Any], str]] = {
    **dict.fromkeys(("directed", "strict", "append", "replace", "skip_bad_rows", "header"), _SWITCH),
    **dict.fromkeys(("bipartite", "attach"), _SWITCH),
    **dict.fromkeys(("src", "dst", "length", "action"), _COLUMN),
    **dict.fromkeys(("time", "end", "arrival"), (_time_columns, _COLUMN[1])),
    **dict.fromkeys(("label", "key"), (_names, "a name, or a list of names")),
    "keep": (_kept, "names of columns with commas between them"),
    "missing": (lambda value: tuple(map(str, _listed(value))), "ids with commas between them"),
    "where": (_text, "an SQL expression such as amount > 1000"),
    "max_wait": (length_text, "a number of steps, a length such as 48h, or none"),
    "timezone": (_zone, "an IANA time zone such as Europe/Paris or UTC"),
    "shuffle": (dict(zip(SHUFFLES, SHUFFLES, strict=True)).__getitem__, "times, timelines or gaps"),
    "seed": (_seed, "a whole number, 0 or more"),
    **dict.fromkeys(("from_", "to"), (moment_text, "a time")),
    "sheet": (_column, "a sheet's name or position"),
    "step": (length_text, "a number or a length such as 5m"),
    "time_unit": (_TIME_UNITS.__getitem__, "s, ms, us, ns or excel"),
    "duration": (_duration, "a whole number of steps, 1 or more"),
    "vertices": (_vertices, "a file or a list of ids"),
    "time_from_name": (_time_from_name, "true or a regular expression"),
    "encoding": (_encoding, "an encoding such as utf-8, cp1252 or shift_jis"),
    "separator": (_separator, "one character, tab or space"),
    "comments": (_comments, "the characters that start a comment, or none"),
    "decimal": ({".": ".", ",": ",", "point": ".", "comma": ","}.__getitem__, "point or comma"),
}
