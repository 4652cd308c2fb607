"""The columns of the two vertices, where no usual name gives them away."""

import re
from itertools import permutations

from dbplugin.ingest.sources.cells import count_the_rows
from dbplugin.ingest.sources.layout import Layout
from dbplugin.ingest.sources.names import (
    SIDES,
    SURE_SIDES,
    SURE_VERTEX_WORDS,
    VERTEX_WORDS,
    are_numbered,
    is_quantity,
    is_usual,
    names_a_later_time,
    simplified,
    words,
)

_EVIDENT_COUNTER = 20
_DIRECTED_PAIRS = (("v", "w"), ("u", "i"), ("ego", "alter"), ("subject", "object"))
# Tools disagree on whether an arc leaves its head or its tail, and each writes the source first.
_UNORDERED_PAIRS = (("head", "tail"), ("user", "item"), ("userid", "itemid"))


def take_known_pair(layout: Layout) -> None:
    """Two names that mean the vertices only together, as another tool writes them."""
    if "src" in layout.positions or "dst" in layout.positions:
        return
    named = {simplified(layout.name(at)): at for at in layout.free()}
    for pair in (*_DIRECTED_PAIRS, *_UNORDERED_PAIRS):
        rivals = [
            at for name, at in named.items() if name not in pair and _may_name_vertices(layout.name(at))
        ]
        if set(pair) <= set(named) and not rivals:
            found = [named[name] for name in pair]
            for role, at in zip(SIDES, found if pair in _DIRECTED_PAIRS else sorted(found), strict=True):
                layout.take(role, at, "name")
            return


def take_the_rest(layout: Layout) -> None:
    missing = [role for role in SIDES if role not in layout.positions]
    free = [at for at in layout.free() if not layout.rows or layout.cells(at)]
    unkept = [at for at in free if at not in layout.extra.values()]
    reason = "place"
    if layout.names and len(missing) == 2 and (pair := _by_side(layout, free)):
        free, reason = pair, "name"
    elif len(unkept) == len(missing):
        free = unkept
    elif layout.names and len(missing) == 2:
        # As in "userId,movieId,rating".
        left = [at for at in unkept if not is_quantity(layout.name(at))]
        if len(left) == 2 and all(_may_name_vertices(layout.name(at)) for at in left):
            free = left
    by_place = layout.source.names is None or layout.source.loose_header
    doubtful = len(free) > len(missing) and (not by_place or (len(missing) == 2 and _is_label(layout, free)))
    if missing and (len(free) < len(missing) or doubtful):
        wanted = " and ".join(f"--{role}" for role in missing)
        raise layout.refusal(
            f"cannot tell which columns hold the vertices; pass {wanted}: {layout.choices()}"
        )
    for role, at in zip(missing, free, strict=False):
        layout.take(role, at, reason)


def _may_name_vertices(name: str) -> bool:
    own = set(words(name))
    about_vertices = bool(own & (VERTEX_WORDS - {"idx", "index"})) and own not in (
        {"id"},
        {"name"},
        {"edge", "id"},
    )
    return about_vertices or any(is_usual(name, role) for role in SIDES)


def _is_label(layout: Layout, free: list[int]) -> bool:
    """Whether the first free column numbers the rows, or only the next two share ids."""
    first, second, third = (layout.cells(at) for at in free[:3])
    if len(first) >= _EVIDENT_COUNTER and count_the_rows(first):
        return True
    return set(first).isdisjoint(second) and not set(second).isdisjoint(third)


def _by_side(layout: Layout, free: list[int]) -> list[int] | None:
    """The source and then the target, where names such as "to_user" or "user_a" tell."""
    # Neo4j's import files put a label in brackets, as in ":START_ID(Person)".
    names = {at: re.sub(r"\(.*\)", "", layout.name(at)) for at in free}
    own = {at: {word for word in words(name) if not word.isdecimal()} for at, name in names.items()}
    for sides, vertex_words in ((SURE_SIDES, SURE_VERTEX_WORDS), (SIDES, VERTEX_WORDS)):
        sources, targets = (
            [at for at in free if own[at] & side and (len(free) == 2 or own[at] <= side | vertex_words)]
            for side in sides.values()
        )
        if len(targets) > 1:
            # A bare "end" or "arrival" beside another target is a time.
            targets = [at for at in targets if not names_a_later_time(names[at])]
        lean = {at: (at in targets) - (at in sources) for at in free}
        if len(free) == 2 and len(set(lean.values())) == 2 and sides is SURE_SIDES:
            return sorted(free, key=lean.__getitem__)
        if len(sources) == len(targets) == 1 and sources != targets:
            return sources + targets
        if len(sources) > 1 and len(targets) > 1:
            return None
    about_vertices = [at for at in free if own[at] & VERTEX_WORDS and own[at] <= VERTEX_WORDS | set("abj")]
    pairs = [[a, b] for a, b in permutations(about_vertices, 2) if are_numbered(names[a], names[b])]
    # R's V1, V2, V3 only count the columns.
    counted = any("3" in words(names[at]) for at in about_vertices)
    return pairs[0] if len(pairs) == 1 and not counted else None
