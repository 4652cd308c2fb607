"""Columns that a load leaves out: which they are, and which of them would change what the graph means."""

import re
from collections.abc import Iterator

from dbplugin.ingest.options import LASTING
from dbplugin.ingest.sources import cells, names
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.sources.split_times import is_timestamp, named_date
from dbplugin.ingest.sources.surveyed_times import follows_the_time
from dbplugin.ingest.values.actions import DOWN, UP
from dbplugin.ingest.values.open_ends import NO_END_TEXT

_MOST_NAMED = 12
_MOST_ACTIONS = 8
_ACTION_NAMES = frozenset(("action", "event", "op", "operation", "state", "status", "change", "up", "added"))
_PRESENCE_NAMES = frozenset(("weight", "contact", "present", "connected", "active", "link", "edge", "tie"))
_FAILURES = frozenset(
    ("cancelled", "canceled", "failed", "declined", "rejected", "reverted", "refused", "iserror", "deleted")
) | {"removed"}
_INITIALS = [set(letters.split()) for letters in ("a d", "a r", "i d", "i u d", "c d", "c u d", "ae de")]
"""Of add, remove, insert, create, update and delete, as change feeds and graph streams write them."""
_STATES = (
    *(("enter", "exit"), ("online", "offline"), ("active", "inactive"), ("login", "logout")),
    *(("grant", "revoke"), ("established", "terminated"), ("found", "lost")),
)
"""These may as well describe a contact, so they tell only where links have both."""
_LINKS_TO_A_STRAY = 4
_TRUTHS = {"1", "+1", "0", "-1", "true", "false"}
_NO = re.compile(r"0(?:\.0+)?|false|no", re.IGNORECASE)
_YES = re.compile(r"1(?:\.0+)?|true|yes", re.IGNORECASE)
_OPEN = re.compile(NO_END_TEXT, re.IGNORECASE)
_INWARD = {"in", "incoming", "inbound", "received"}


def left_out(layout: Layout) -> str | None:
    """The note that names them."""
    filled = [at for at in _unused(layout) if layout.name(at) or layout.cells(at)]
    titles = [layout.title(at).removeprefix("column ") for at in filled]
    titles += [f'"{name}"' for name in layout.source.unread]
    if not titles:
        return None
    more = f" and {len(titles) - _MOST_NAMED} more" * (len(titles) > _MOST_NAMED)
    listed = ", ".join(titles[:_MOST_NAMED]) + more
    return f"left out column{'s' * (len(titles) > 1)} {listed}; --keep stores columns with each contact"


def unused_doubts(layout: Layout) -> Iterator[Doubt]:
    told = False
    for at in _unused(layout):
        lasting = _lasting(layout, at)
        if lasting and told:
            continue  # Only one column can say when contacts are over.
        told |= bool(lasting)
        if consequence := lasting or _void_rows(layout, at) or _direction(layout, at):
            yield Doubt(f"{layout.title(at)} is not used{consequence}")


def _unused(layout: Layout) -> list[int]:
    return [at for at in layout.free() if at not in layout.extra.values()]


def _lasting(layout: Layout, at: int) -> str | None:
    """For a column that may say when contacts are over."""
    options, name, column = layout.options, layout.name(at), layout.argument(at)
    if options.given(LASTING):
        return None
    if names.part_named(name) and (parts := named_date(layout, at)):
        column = layout.argument(*parts.values())
    counted = ", so a link that goes down counts as a contact; if this is such a log,"
    turns = _takes_turns(layout, at)
    if _is_link_log(layout, at) or (turns and turns[0] in UP and turns[1] in DOWN):
        return f"{counted} pass --action {column}"
    if turns or _has_opposites(layout, at):
        return f"{counted} write up and down there, and pass --action {column}"
    timed = layout.holds(
        at, lambda cell: cells.is_time(cell, options) or cells.CLOCK.fullmatch(cell) or _OPEN.fullmatch(cell)
    )
    if names.names_an_arrival(name) and timed:
        return f"; pass --arrival {column} if contacts arrive then"
    if (names.names_an_end(name) and (timed or not layout.cells(at))) or follows_the_time(layout, at):
        return f"; pass --end {column} if contacts last until then, or --arrival {column} if they arrive then"
    if (names.names_a_length(name) or _is_spare_unit(layout, at)) and timed and options.duration is None:
        return f"; pass --length {column} if contacts last that long"
    if names.names_a_travel_time(name) and timed:
        return "; if contacts arrive that much later, write their arrivals and pass them as --arrival"
    return None


def _is_spare_unit(layout: Layout, at: int) -> bool:
    """Such as "seconds" beside a whole timestamp, with no column of hours to make it part of a clock."""
    if not names.is_short_unit(layout.name(at)) or "time" not in layout.positions:
        return False
    stamped = is_timestamp(layout, layout.positions["time"])
    return stamped and all(names.part_named(layout.name(other)) != ("hour", "") for other in layout.free())


def _void_rows(layout: Layout, at: int) -> str | None:
    """For a column that may say that a contact did not take place."""
    name, found = names.simplified(layout.name(at)), set(layout.surveyed(at))
    if layout.options.where is not None:
        return None
    void = []
    if name in _PRESENCE_NAMES and len(found) > 1:
        void = [cell for cell in found if _NO.fullmatch(cell)]
    elif name in _FAILURES or name.removeprefix("is") in _FAILURES:
        void = [cell for cell in found if _YES.fullmatch(cell)]
    elif name.endswith(("status", "state", "result", "outcome")):
        void = [cell for cell in found if cell.lower() in _FAILURES]
    if not void:
        return None
    return f", so rows in which it is {min(void)} are contacts too; if not, leave them out with --where"


def _direction(layout: Layout, at: int) -> str | None:
    if not names.has_word(layout.name(at), frozenset(("direction", "dir", "type"))):
        return None
    found = {cell.lower() for cell in layout.surveyed(at)}
    if layout.options.directed is None and "directed" in found:
        return ", so contacts lead both ways; if they lead from src to dst only, pass --directed"
    if layout.options.directed and (inward := _INWARD & found):
        return f', so rows marked "{min(inward)}" also lead from src to dst; if not, swap their ids'
    return None


def _is_link_log(layout: Layout, at: int) -> bool:
    """Words such as "down" tell by themselves. A 0 or -1 tells if it ends a link of an earlier row."""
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


def _takes_turns(layout: Layout, at: int) -> list[str]:
    """Two words of any kind, if the rows of each link alternate between them, from the same one.

    A real log has a few strays: an up that comes twice, or a down of a link that is older than the log.
    """
    words = list(dict.fromkeys(row[at].lower() for row in layout.rows))
    if len(words) != 2 or not all(words):
        return []
    latest: dict[tuple[str, ...], str] = {}
    ended, strays = set(), 0
    for row in layout.rows:
        link, word = tuple(row[layout.positions[role]] for role in ("src", "dst")), row[at].lower()
        if word == latest.get(link, words[1]):
            strays += 1
        elif word == words[1]:
            ended.add(link)
        latest[link] = word
    # Other numbers or dates with this pattern are more likely those of two snapshots.
    telling = words == ["1", "0"] or not cells.is_time(words[0], layout.options)
    return words if telling and len(ended) > 1 and strays * _LINKS_TO_A_STRAY <= len(ended) else []


def _has_opposites(layout: Layout, at: int) -> bool:
    """Such as follow and unfollow, or EdgeAdded and EdgeRemoved, which `--action` does not know."""
    found = set(layout.surveyed(at))
    if len(found) > _MOST_ACTIONS:
        return False
    words = {word for cell in found for word in names.words(cell)} - _TRUTHS - {"directed"}
    undone = any(prefix + word in words for word in words for prefix in ("un", "dis", "de"))
    initials = names.has_word(layout.name(at), _ACTION_NAMES) and words in _INITIALS
    changes = any(_ends_links(layout, at, up, down) for up, down in _STATES if down in words)
    return undone or initials or changes or not (UP.isdisjoint(words) or DOWN.isdisjoint(words))


def _ends_links(layout: Layout, at: int, up: str, down: str) -> bool:
    """Whether, in the first rows, most links with the second word also have the first."""
    src, dst = layout.positions["src"], layout.positions["dst"]
    begun, ended = (
        {frozenset((row[src], row[dst])) for row in layout.rows if word in names.words(row[at])}
        for word in (up, down)
    )
    return cells.mostly([link in begun for link in ended])
