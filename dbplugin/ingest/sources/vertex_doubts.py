"""What a source says against the columns that were taken for the vertices, and against their order."""

import re
from collections.abc import Iterator

from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Doubt, Layout

_FRACTION = re.compile(r"-?\d+\.\d*[1-9]\d*")
_ROW_NUMBERS = frozenset(("", "id", "index", "idx", "row", "rowid", "unnamed0", "edgeid"))
_FEWEST_COUNTED = 3


def vertex_doubts(layout: Layout) -> Iterator[Doubt]:
    if not layout.rows:
        return
    src, dst = layout.positions["src"], layout.positions["dst"]
    for role, at, partner in (("src", src, dst), ("dst", dst, src)):
        if getattr(layout.options, role) is None:
            yield from _of_the_column(layout, role, at, partner)
            yield from _rivals(layout, role, at, partner)
    first, second = layout.name(src), layout.name(dst)
    if layout.options.directed and layout.options.src is None and names.seem_reversed(first, second):
        yield Doubt(
            f'contacts lead from "{first}" to "{second}"; if it is the other way, pass --src and --dst'
        )


def _of_the_column(layout: Layout, role: str, at: int, partner: int) -> Iterator[Doubt]:
    name, taken = layout.name(at), f"{layout.title(at)} is taken for the {role}"
    if cells.are_surely_dates(layout.cells(at)):
        yield Doubt(f"{taken}, but holds dates; pass --src, --dst and --time", certain=True)
    side = next(other for other in names.SIDES if other != role)
    measured = layout.holds(at, _FRACTION) and not layout.holds(partner, _FRACTION)
    opposite = names.has_word(name, names.SURE_SIDES[side]) and not names.has_word(name, names.SIDES[role])
    counter = bool(layout.names) and names.simplified(name) in _ROW_NUMBERS
    counter &= len(layout.rows) >= _FEWEST_COUNTED and cells.count_the_rows(layout.cells(at))
    if measured or opposite or counter or _is_a_tag(layout, at) or names.is_quantity(name):
        yield Doubt(f"{taken}; if it holds no such vertices, pass --src and --dst")


def _is_a_tag(layout: Layout, at: int) -> bool:
    """Without a header, one word in every row may be the kind of the rows, with the vertices after it."""
    found = layout.surveyed(at)
    constant = len(found) >= _FEWEST_COUNTED and len(set(found)) == 1 and not cells.NUMBER.fullmatch(found[0])
    later = [other for other in layout.free() if other > at and len(set(layout.surveyed(other))) > 1]
    return not layout.names and constant and bool(later)


def _rivals(layout: Layout, role: str, at: int, partner: int) -> Iterator[Doubt]:
    """Unused columns that go better with the other vertex, by their names or by their ids."""
    taken = f"{layout.title(at)} is taken for the {role}"
    joined = bool(_shared_ids(layout, at, partner))
    paired = names.are_partners(layout.name(at), layout.name(partner))
    for other in layout.free():
        rival, shared = layout.name(other), set() if joined else _shared_ids(layout, other, partner)
        if names.is_usual(rival, role) and not cells.are_surely_dates(layout.cells(other)):
            better = bool(shared) or (names.are_partners(rival, layout.name(partner)) and not paired)
            second_pair = any(names.are_partners(rival, layout.name(third)) for third in layout.free())
            if better and not joined and not paired:
                yield Doubt(layout.either(role, [at, other]), certain=True)
            elif better or (second_pair and role == "src"):
                yield Doubt(f"{taken}; if that is {layout.title(other)}, pass --src and --dst")
        elif len(shared) > 1 and other not in layout.extra.values():
            # Small numbers are shared by chance, so beside a header they need a name that speaks for them.
            telling = names.has_word(rival, names.SURE_VERTEX_WORDS) or not layout.holds(other, cells.NUMBER)
            if telling if layout.names else role == "dst":
                yield Doubt(
                    f"{taken}, though only {layout.title(other)} shares ids with {layout.title(partner)}; "
                    "if that holds the vertices, pass --src and --dst"
                )


def _shared_ids(layout: Layout, one: int, other: int) -> set[str]:
    return set(layout.surveyed(one)) & set(layout.surveyed(other))
