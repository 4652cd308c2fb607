"""Which column is the source, the target, the time and the end. `doubts` then weighs each guess."""

import re
from itertools import combinations, pairwise

from dbplugin.errors import InputError
from dbplugin.ingest.options import LASTING
from dbplugin.ingest.sources import split_times, vertex_columns
from dbplugin.ingest.sources.cells import CLOCK, DAY, EPOCH, are_surely_dates, is_date, is_time
from dbplugin.ingest.sources.layout import Layout
from dbplugin.ingest.sources.names import (
    USUAL,
    denies_time,
    is_counter,
    is_time_with_unit,
    is_usual,
    names_a_later_time,
    names_a_vertex,
    part_named,
    simplified,
    speaks_of_time,
)
from dbplugin.ingest.values.time_parts import part_roles

_GEPHI_TIMES = re.compile(r"<[\[(].*[\])]>")


def choose(layout: Layout, earlier: dict[str, int], *, numeric: bool) -> None:
    """Give each role its column.

    `earlier` holds the positions of an earlier piece that is laid out the same way. `numeric` says that the
    times of the graph are numbers, so that no date is put together.
    """
    options, width = layout.options, layout.source.width
    roles = ["src", "dst"] if options.time_from_name else ["src", "dst", "time"]
    if width < len(roles):
        advice = "pass --time-from-name if each file is a snapshot, or " * (width == 2)
        raise InputError(
            f"{layout.source.name} has {width} column{'s' * (width != 1)}, and a contact needs two "
            f"vertices and a time; {advice}pass --separator if it was split wrongly"
        )
    _take_options(layout, roles)
    _take_earlier(layout, roles, earlier)
    _take_connection_events(layout, roles)
    vertex_columns.take_known_pair(layout)
    for role in roles:
        if role == "time":
            _take_t_for_target(layout)
        if role not in layout.positions:
            _take_by_name(layout, role)
    if "time" in roles and "time" not in layout.positions:
        _take_time_by_values(layout)
    for role in ("time", "end"):
        if layout.reasons.get(role, "earlier") != "earlier" and not numeric:
            split_times.complete(layout, role)
    vertex_columns.take_the_rest(layout)


def _take_options(layout: Layout, roles: list[str]) -> None:
    taken = {option: at for option, at in layout.extra.items() if option in LASTING}
    for option, column in layout.options.given([*roles, "end", "arrival"]).items():
        role = "end" if option == "arrival" else option
        if role in ("time", "end") and "," in str(column) and not _is_one_name(layout, str(column)):
            listed = [layout.the_column(option, name.strip()) for name in str(column).split(",")]
            split_times.take_listed(layout, role, option, listed)
        else:
            layout.take(role, layout.the_column(option, column), "option")
            taken[option] = layout.positions[role]
    for one, other in combinations(taken, 2):
        if taken[one] == taken[other] and (one, other) not in (("time", "end"), ("time", "arrival")):
            raise InputError(f"--{one} and --{other} are both {layout.title(taken[one])}; change one")


def _is_one_name(layout: Layout, column: str) -> bool:
    return any(name.casefold() == column.casefold() for name in layout.names or ())


def _take_earlier(layout: Layout, roles: list[str], earlier: dict[str, int]) -> None:
    """A later piece is read as the first was, whatever its own values or a newer release would suggest."""
    for role in (*roles, "end"):
        columns = {part: earlier[part] for part in (role, *part_roles(role)) if part in earlier}
        if role in layout.positions:
            # An option may have named one column of several. With a header, a date is then meant alone.
            alone = layout.source.names and len(columns) > 1 and layout.positions[role] == columns[role]
            same = set(layout.spread(role)) <= set(columns.values()) and not alone
        else:
            same = role != "end" and bool(columns) and set(columns.values()) <= set(layout.free())
        if same:
            layout.positions |= columns
            layout.reasons[role] = "earlier"


def _take_connection_events(layout: Layout, roles: list[str]) -> None:
    """The ONE simulator writes "0.10 CONN 7 12 up", without a header."""
    if layout.names is None and layout.source.width >= 5 and set(layout.cells(1)) == {"CONN"}:
        for role, at in (("time", 0), ("src", 2), ("dst", 3)):
            if role in roles and role not in layout.positions and at in layout.free():
                layout.take(role, at, "values")


def _take_by_name(layout: Layout, role: str) -> None:
    for rank in USUAL[role]:
        found = [at for at in layout.free() if simplified(layout.name(at)) in rank]
        if role != "time":
            # "from" and "to" also name the ends of an interval.
            found = [at for at in found if not are_surely_dates(layout.cells(at))]
        elif len(found) == 2 and any(layout.holds(at, DAY) for at in found):
            # As in "date,start": the time of day then finds its date.
            found = [at for at in found if layout.holds(at, CLOCK)] or found
        if len(found) > 1:
            raise layout.refusal(layout.either(role, found))
        if found:
            layout.take(role, found[0], "name")
            return


def _take_t_for_target(layout: Layout) -> None:
    """Straight after "s" or "source", with no other target in sight, "t" is no time."""
    for at, (name, following) in enumerate(pairwise(map(simplified, layout.names or ()))):
        free = "dst" not in layout.positions and at + 1 in layout.free()
        if free and name in ("s", "src", "source") and following == "t":
            layout.take("dst", at + 1, "name")
            if at in layout.free() and "src" not in layout.positions:
                layout.take("src", at, "name")


def _take_time_by_values(layout: Layout) -> None:
    """The one free column that can be the time."""
    options, free = layout.options, layout.free()
    for at in free:
        if layout.holds(at, _GEPHI_TIMES):
            raise layout.refusal(f"{layout.title(at)} holds Gephi's sets of times; export the graph as GEXF")
    possible = [at for at in free if layout.holds(at, lambda cell: is_time(cell, options))]
    dated = [at for at in possible if layout.holds(at, lambda cell: is_date(cell, options))]
    evident = dated or [at for at in possible if all(map(EPOCH.fullmatch, layout.cells(at)))]
    # Beside a named src and dst, a column of small numbers is as likely a weight.
    anonymous = not any(is_usual(name, role) for name in layout.source.names or () for role in USUAL)
    anonymous |= layout.source.loose_header
    found = evident if len(evident) == 1 else possible if anonymous and len(possible) == 1 else []
    if not found and anonymous and free == possible == [0, 1, 2] and _last_stands_apart(layout):
        found = [2]
    found = found or _told_by_names(layout, evident) or split_times.day_of_named_parts(layout)
    found = found or [at for at in possible if is_time_with_unit(layout.name(at))]
    if not found and not evident:
        clocks = [at for at in free if layout.holds(at, CLOCK)]
        found = clocks if len(clocks) == 1 and anonymous and not possible else _told_by_names(layout, clocks)
        found = found or ([] if clocks else _told_by_names(layout, possible))
    if len(found) == 1:
        layout.take("time", found[0], "values")
    elif len(possible) > 1:
        raise layout.refusal(layout.either("time", possible) + _as_one_time(layout, possible))
    else:
        raise layout.refusal(
            "no column is evidently the time; pass --time (and --time-format if the dates are unusual): "
            + layout.choices()
        )


def _as_one_time(layout: Layout, candidates: list[int]) -> str:
    """The further advice, if two of them are a year and its month or day."""
    parts = {named[0]: at for at in candidates if (named := part_named(layout.name(at)))}
    if set(parts) not in ({"year", "month"}, {"year", "day"}):
        return ""
    return f", or --time {layout.argument(*parts.values())} if they are one time"


def _told_by_names(layout: Layout, candidates: list[int]) -> list[int]:
    """The one that is left, if the names of the others say that they are ends, arrivals or no times."""
    tests = (names_a_later_time, denies_time, names_a_vertex)
    left = [at for at in candidates if not any(test(layout.name(at)) for test in tests)]
    over = any(names_a_later_time(layout.name(at)) for at in candidates)
    if len(left) != 1:
        return []
    name = layout.name(left[0])
    return left if over or speaks_of_time(name) or is_counter(name) or simplified(name) == "year" else []


def _last_stands_apart(layout: Layout) -> bool:
    """Whether two columns of integers share ids, and the third holds nothing like them."""
    first, second, last = map(layout.cells, range(3))
    ids = first + second
    if not set(first) & set(second) or not all(cell.isdecimal() and len(cell) < 20 for cell in ids):
        return False
    highest = max(map(int, ids))
    fractional = any(not cell.isdecimal() for cell in last)
    return fractional or all(len(cell) > 20 or int(cell) > 10 * highest for cell in last)
