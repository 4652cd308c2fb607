"""What a source says against the guesses about its columns, and the unused columns that would change it."""

import re
from collections.abc import Iterator

from dbplugin.ingest.options import LASTING
from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.sources.time_doubts import time_doubts
from dbplugin.ingest.sources.vertex_columns import are_numbered
from dbplugin.ingest.values.actions import DOWN, UP

_PARTNERS = {"src dst", "source target", "source destination", "from to", "u v", "i j", "caller callee"}
_PARTNERS |= {"sender receiver", "sender recipient", "origin destination", "origin dest", "actor recipient"}
_ACTION_NAMES = frozenset(("action", "event", "op", "operation", "state", "status", "change", "up", "added"))
_PRESENCE_NAMES = frozenset(("weight", "contact", "present", "connected", "active", "link", "edge", "tie"))
_TRUTHS = {"1", "+1", "0", "-1", "true", "false"}
_NO = re.compile(r"0(?:\.0+)?|false|no", re.IGNORECASE)
_INWARD = {"in", "incoming", "inbound", "received"}
_FRACTION = re.compile(r"-?\d+\.\d*[1-9]\d*")


def doubts(layout: Layout) -> Iterator[Doubt]:
    yield from time_doubts(layout)
    for role, other in (("src", "dst"), ("dst", "src")):
        if getattr(layout.options, role) is None and layout.rows:
            yield from _vertex_doubts(layout, role, layout.positions[role], layout.positions[other])
    first, second = (layout.name(layout.positions[role]) for role in ("src", "dst"))
    if layout.options.directed and layout.options.src is None and are_numbered(second, first):
        yield Doubt(
            f'contacts lead from "{first}" to "{second}"; if it is the other way, pass --src and --dst'
        )
    for at in layout.free():
        if at not in layout.extra.values() and (doubt := _left_out(layout, at)):
            yield Doubt(f"{layout.title(at)} is not used{doubt}")


def _vertex_doubts(layout: Layout, role: str, at: int, partner: int) -> Iterator[Doubt]:
    name, taken = layout.name(at), f"{layout.title(at)} is taken for the {role}"
    if cells.are_surely_dates(layout.cells(at)):
        yield Doubt(f"{taken}, but holds dates; pass --src, --dst and --time", certain=True)
        return
    side = next(other for other in names.SIDES if other != role)
    measured = layout.holds(at, _FRACTION) and not layout.holds(partner, _FRACTION)
    opposite = names.has_word(name, names.SURE_SIDES[side]) and not names.has_word(name, names.SIDES[role])
    if measured or opposite or set(names.words(name) or [""]) <= names.QUANTITIES:
        yield Doubt(f"{taken}; if it holds no such vertices, pass --src and --dst")
    joined = _share_ids(layout, at, partner)
    paired = _are_partners(name, layout.name(partner))
    for other in layout.free():
        rival = layout.name(other)
        if names.is_usual(rival, role) and not cells.are_surely_dates(layout.cells(other)):
            better = _share_ids(layout, other, partner) and not joined
            fitting = _are_partners(rival, layout.name(partner)) and not paired
            second_pair = any(_are_partners(rival, layout.name(third)) for third in layout.free())
            if (better or fitting) and not joined and not paired:
                yield Doubt(layout.either(role, [at, other]), certain=True)
            elif better or fitting or (second_pair and role == "src"):
                yield Doubt(f"{taken}; if that is {layout.title(other)}, pass --src and --dst")
        elif not layout.names and role == "dst" and not joined and _share_ids(layout, other, partner, 2):
            yield Doubt(
                f"{taken}, though only {layout.title(other)} shares ids with the src; pass --src and --dst"
            )


def _are_partners(one: str, other: str) -> bool:
    return any(
        f"{names.simplified(a)} {names.simplified(b)}" in _PARTNERS or are_numbered(a, b)
        for a, b in ((one, other), (other, one))
    )


def _share_ids(layout: Layout, one: int, other: int, least: int = 1) -> bool:
    return len(set(layout.surveyed(one)) & set(layout.surveyed(other))) >= least


def _left_out(layout: Layout, at: int) -> str | None:
    """What would follow from using a column, and how to."""
    options, name, column = layout.options, layout.name(at), layout.argument(at)
    timed = layout.holds(at, lambda cell: cells.is_time(cell, options) or cells.CLOCK.fullmatch(cell))
    if not options.given(LASTING):
        if _is_link_log(layout, at):
            return f", so a link that goes down counts as a contact; if this is such a log, pass --action {column}"
        if names.names_an_end(name) and (timed or not layout.cells(at)):
            return f"; pass --end {column} if contacts last until then, or --arrival {column} if they arrive then"
        if names.names_an_arrival(name) and timed:
            return f"; pass --arrival {column} if contacts arrive then"
        if names.names_a_length(name) and timed and options.duration is None:
            return f"; pass --length {column} if contacts last that long"
    if names.simplified(name) in _PRESENCE_NAMES and options.where is None:
        found = set(layout.surveyed(at))
        if len(found) > 1 and (no := min(filter(_NO.fullmatch, found), default=None)):
            return f", so rows in which it is {no} are contacts too; if they are not, leave them out with --where"
    if options.directed and names.has_word(name, frozenset(("direction", "dir", "type"))):
        if inward := _INWARD & {cell.lower() for cell in layout.surveyed(at)}:
            return f', so rows marked "{min(inward)}" also lead from src to dst; if not, swap their ids with --query'
    return None


def _is_link_log(layout: Layout, at: int) -> bool:
    """Words such as "down" tell by themselves. A 0 or -1 tells if it ends a link that an earlier row began."""
    words = [row[at].lower() for row in layout.survey]
    if DOWN.isdisjoint(words):
        return False
    named = names.has_word(layout.name(at), _ACTION_NAMES)
    if not DOWN.isdisjoint(set(words) - _TRUTHS):
        known = [word in UP or word in DOWN for word in words if word]
        return (cells.mostly(known) and not UP.isdisjoint(words)) or (named and set(words) & DOWN != {"-"})
    if not set(words) <= _TRUTHS or UP.isdisjoint(words) or not (named or "-1" in words):
        return False
    present, ended = set(), []
    for row, word in zip(layout.survey, words, strict=True):
        link = frozenset(row[layout.positions[role]] for role in ("src", "dst"))
        if word in UP:
            present.add(link)
        else:
            ended.append(link in present)
    return named or cells.mostly(ended)
