"""Which column is the source, the target, the time and the end."""

import re
from collections.abc import Sequence
from itertools import combinations, pairwise

from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.sources.source import Source
from dbplugin.ingest.values import dates
from dbplugin.ingest.values.numerals import NUMBER

# For each role its usual names, the surer ones first.
_USUAL = {
    "src": (
        "src source from u srcid sourceid fromid fromnode fromnodeid sourcenode srcnode",
        "sender caller actor origin node1 nodea vertex1 id1 user1 person1 i",
    ),
    "dst": (
        "dst target to v dest destination tgt dstid targetid toid tonode tonodeid targetnode dstnode",
        "receiver recipient callee node2 nodeb vertex2 id2 user2 person2 j",
    ),
    "time": (
        "time t timestamp datetime ts unixtime unixts epoch",
        "step timestep date day when at start starttime begin onset snapshot firststep",
    ),
}
_RANKS = {role: [set(names.split()) for names in ranks] for role, ranks in _USUAL.items()}
END_NAMES = {"end", "endtime", "enddate", "until", "stop", "terminus", "laststep"}
TIME_PARTS = {"time": ("clock", "half", "offset"), "end": ("end clock", "end half", "end offset")}
"""The roles of the further columns over which a time can be spread."""
_SIDES = {
    "src": {"src", "source", "from", "sender", "caller", "origin"},
    "dst": {"dst", "dest", "destination", "target", "to", "receiver", "recipient", "callee"},
}
_EVIDENT_COUNTER = 20
_VERTEX_WORDS = {"id", "name", "user", "node", "vertex", "person", "account", "ip", "address", "email"}

_NUMBER = re.compile(NUMBER, re.ASCII)
_DATE = re.compile(f"{dates.DATE}|{dates.COMPACT}.*", re.IGNORECASE | re.ASCII)
_CLOCK = re.compile(dates.CLOCK, re.IGNORECASE | re.ASCII)
_DAY = re.compile(f"(?!.*:){dates.DATE}", re.IGNORECASE | re.ASCII)
_HALF = re.compile(r"[ap]\.?m\.?", re.IGNORECASE)
_OFFSET = re.compile(r"[-+][01]\d:?[0-4][05]|UTC|GMT", re.ASCII)
_EPOCH = re.compile(r"\d{9,}(?:[.,]\d*)?")


def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def named_roles(cells: Sequence[str], options: LoadOptions) -> int:
    """How many of the three roles these cells would name, were they the header."""
    names = {simplified(cell) for cell in cells}
    asked = {role: simplified(str(column)) for role, column in options.given(_RANKS).items()}
    return sum(
        any(names & rank for rank in ranks)
        or (role in asked and not asked[role].isdigit() and asked[role] in names)
        for role, ranks in _RANKS.items()
    )


def is_date(cell: str, options: LoadOptions) -> bool:
    if options.time_format not in (None, *dates.ORDERS):
        return dates.by_pattern(cell, str(options.time_format)) is not None
    return _DATE.fullmatch(cell) is not None and _NUMBER.fullmatch(cell) is None


def is_time(cell: str, options: LoadOptions) -> bool:
    return _NUMBER.fullmatch(cell) is not None or is_date(cell, options)


def title(source: Source, position: int) -> str:
    return f'column "{source.names[position]}"' if source.names else f"column {position + 1}"


def choose(
    source: Source, options: LoadOptions, earlier: dict[str, int] | None, extra: dict[str, int]
) -> dict[str, int]:
    """The position of each role. `earlier` holds those of an earlier piece that is laid out the same way."""
    roles = ["src", "dst"] if options.time_from_name else ["src", "dst", "time"]
    if source.width < len(roles):
        advice = "pass --time-from-name if each file is a snapshot, or " * (source.width == 2)
        raise InputError(
            f"{source.name} has {source.width} column{'s' * (source.width != 1)}, and a contact needs two "
            f"vertices and a time; {advice}pass --separator if it was split wrongly"
        )
    chosen = {role: extra[role] for role in ("action", "length") if role in extra}
    for option, column in options.given([*roles, "end", "arrival"]).items():
        role = "end" if option == "arrival" else option
        if source.names is None and earlier and role in earlier and not str(column).isdigit():
            chosen[role] = earlier[role]
        else:
            chosen[role] = _find(source, option, column)
    for one, other in combinations(chosen, 2):
        if chosen[one] == chosen[other] and (one, other) != ("time", "end"):
            raise InputError(f"--{one} and --{other} are both {title(source, chosen[one])}; change one")
    asked = set(chosen)
    for role in roles:
        if role == "time":
            _take_t_for_target(source, chosen)
        if role not in chosen and (position := _by_usual_name(source, role, chosen)) is not None:
            chosen[role] = position
    if earlier:
        for role in roles:
            if role in earlier and earlier[role] not in chosen.values():
                chosen.setdefault(role, earlier[role])
    if "time" in roles and "time" not in chosen:
        chosen["time"] = _by_values(source, options, chosen)
    for role, parts in TIME_PARTS.items():
        if earlier and parts[0] in earlier and chosen.get(role) == earlier[role] and source.names is None:
            chosen |= {part: earlier[part] for part in parts if part in earlier}
        elif role in chosen:
            _join_date_and_clock(source, options, chosen, role, role in asked)
    _take_vertices(source, chosen)
    return {role: at for role, at in chosen.items() if role not in extra}


def _find(source: Source, role: str, column: str | int) -> int:
    if isinstance(column, str):
        for form in (str, str.casefold, simplified):
            found = [at for at, name in enumerate(source.names or ()) if form(name) == form(column) != ""]
            if len(found) > 1:
                raise InputError(
                    f'{source.name} has {len(found)} columns named "{column}"; pass its position as --{role}'
                )
            if found:
                return found[0]
    if str(column).isdecimal() and 1 <= int(column) <= source.width:
        return int(column) - 1
    raise InputError(f'{source.name} has no column "{column}" for --{role}; {_choices(source)}')


def _choices(source: Source) -> str:
    if source.names:
        return "its columns are " + ", ".join(f'"{name}"' for name in source.names[:30])
    return f"it has no header, so count its columns from 1 to {source.width}"


def _by_usual_name(source: Source, role: str, chosen: dict[str, int]) -> int | None:
    for rank in _RANKS[role]:
        names = enumerate(source.names or ())
        found = [at for at, name in names if simplified(name) in rank and at not in chosen.values()]
        if len(found) > 1:
            raise _ambiguous(source, role, found)
        if found:
            return found[0]
    return None


def _take_t_for_target(source: Source, chosen: dict[str, int]) -> None:
    """Straight after "s" or "source", with no other target in sight, "t" is no time."""
    for at, (name, following) in enumerate(pairwise(map(simplified, source.names or ()))):
        free = "dst" not in chosen and at + 1 not in chosen.values()
        if free and name in ("s", "src", "source") and following == "t":
            chosen["dst"] = at + 1
            if at not in chosen.values():
                chosen.setdefault("src", at)


def _ambiguous(source: Source, role: str, positions: Sequence[int]) -> InputError:
    candidates = " or ".join(title(source, position) for position in positions[:8])
    example = ", such as --time 3 for src, dst, time" * (not source.names and list(positions) == [0, 1, 2])
    return InputError(
        f"{source.name}: the {role} could be {candidates}; pass --{role} with one of them{example}"
    )


def _cells(source: Source, position: int) -> list[str]:
    return [row[position] for row in source.sample if row[position]]


def _mostly(verdicts: Sequence[object]) -> bool:
    return 2 * sum(map(bool, verdicts)) > len(verdicts)


def _by_values(source: Source, options: LoadOptions, chosen: dict[str, int]) -> int:
    """The one free column that can be the time."""
    free = {at: _cells(source, at) for at in range(source.width) if at not in chosen.values()}
    possible = [at for at, cells in free.items() if _mostly([is_time(cell, options) for cell in cells])]
    dated = [at for at in possible if _mostly([is_date(cell, options) for cell in free[at]])]
    epochs = [at for at in possible if all(_EPOCH.fullmatch(cell) for cell in free[at])]
    evident = dated or epochs
    # Beside a named src and dst, a column of small numbers is as likely a weight.
    anonymous = source.names is None or named_roles(source.names, LoadOptions()) == 0
    if len(evident) == 1:
        return evident[0]
    if anonymous and len(possible) == 1:
        return possible[0]
    if anonymous and list(free) == possible == [0, 1, 2] and _last_stands_apart(*free.values()):
        return 2
    if len(possible) > 1:
        raise _ambiguous(source, "time", possible)
    raise InputError(
        f"{source.name}: no column is evidently the time; pass --time (and --time-format if the dates are "
        f"unusual): {_choices(source)}"
    )


def _last_stands_apart(first: list[str], second: list[str], last: list[str]) -> bool:
    """Whether two columns of integers share ids, and the third holds nothing like them."""
    if not set(first) & set(second) or not all(
        cell.isdecimal() and len(cell) < 20 for cell in first + second
    ):
        return False
    highest = max(map(int, first + second))
    fractional = any(not cell.isdecimal() for cell in last)
    return fractional or all(len(cell) > 20 or int(cell) > 10 * highest for cell in last)


def _join_date_and_clock(
    source: Source, options: LoadOptions, chosen: dict[str, int], role: str, asked: bool
) -> None:
    """A date in one column and a time of day in another are one time, with any AM, PM or offset after it."""

    def holds(position: int, pattern: re.Pattern[str]) -> bool:
        free = position == chosen[role] or position not in chosen.values()
        inside = 0 <= position < source.width
        return free and inside and _mostly([pattern.fullmatch(cell) for cell in _cells(source, position)])

    own, (clock, *suffixes) = chosen[role], TIME_PARTS[role]
    may_extend = (not asked or source.names is None) and "%" not in (options.time_format or "")
    if holds(own, _CLOCK):
        days = [at for at in range(source.width) if holds(at, _DAY)]
        if own - 1 in days:
            days = [own - 1]
        elif role == "end" and "clock" in chosen:
            days = [chosen["time"]]
        if len(days) == 1:
            chosen.update({role: days[0], clock: own})
    elif may_extend and holds(own + 1, _CLOCK) and holds(own, _DAY):
        chosen[clock] = own + 1
    if clock in chosen:
        following = chosen[clock] + 1
        for part, pattern in zip(suffixes, (_HALF, _OFFSET), strict=True):
            if holds(following, pattern):
                chosen[part] = following
                following += 1


def _take_vertices(source: Source, chosen: dict[str, int]) -> None:
    missing = [role for role in ("src", "dst") if role not in chosen]
    free = [at for at in range(source.width) if at not in chosen.values()]
    if source.sample:
        free = [at for at in free if _cells(source, at)]
    if source.names and len(missing) == 2:
        free = _by_side(source.names, free)
    doubtful = len(free) > len(missing) and (source.names or (len(missing) == 2 and _is_label(source, free)))
    if missing and (len(free) < len(missing) or doubtful):
        wanted = " and ".join(f"--{role}" for role in missing)
        raise InputError(
            f"{source.name}: cannot tell which columns hold the vertices; pass {wanted}: {_choices(source)}"
        )
    chosen.update(zip(missing, free, strict=False))


def _is_label(source: Source, free: list[int]) -> bool:
    """Whether the first free column numbers the rows, or only the next two share ids."""
    first, second, third = (_cells(source, at) for at in free[:3])
    counters = ([str(start + row) for row in range(len(first))] for start in (0, 1))
    if len(first) >= _EVIDENT_COUNTER and first in counters:
        return True
    return set(first).isdisjoint(second) and not set(second).isdisjoint(third)


def _by_side(names: Sequence[str], free: list[int]) -> list[int]:
    """The source and then the target, where names such as "to_user" tell. Otherwise all of `free`."""
    words = {at: {word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", names[at])} for at in free}
    sources, targets = (
        [at for at in free if words[at] & side and (len(free) == 2 or words[at] <= side | _VERTEX_WORDS)]
        for side in _SIDES.values()
    )
    if len(free) == 2:
        return sorted(free, key=lambda at: (at in targets) - (at in sources))
    return sources + targets if len(sources) == len(targets) == 1 else free
