"""Closeness and betweenness of a stored graph, within the limits."""

from collections.abc import Callable, Collection, Iterable

import pyarrow as pa

from dbplugin.analysis.question import Question
from dbplugin.centrality import measures
from dbplugin.errors import InputError, LimitError
from dbplugin.journeys.hop_graph import crossing_count
from dbplugin.model.contacts import Contacts

MEASURES = ("closeness_foremost", "closeness_fastest", "closeness_shortest", "betweenness")

_BYTES_PER_ARC = 100
_MOST_ARCS = 2**30
"""Nodes are numbered in 32 bits."""
_CLOSENESS_ALONE = "centrality(only=...) without betweenness"


def centrality_table(question: Question, only: str | Iterable[str] | None = None) -> pa.Table:
    """A row for each vertex, with the measures named in `only`, or all."""
    names, contacts = _chosen(only), question.contacts()
    narrowing = "a coarser --step or a shorter window"
    if "betweenness" in names:
        _check_memory(question, contacts)
        narrowing = f"a shorter window, fewer vertices, or {_CLOSENESS_ALONE}"
    question.check_cost("centrality", centrality_seconds(question, question.affords, names), narrowing)
    found = measures.centralities(contacts, names, question.workers)
    return pa.table({"vertex": question.reader.ids} | {name: found[name] for name in names})


def centrality_seconds(
    question: Question, acceptable: Callable[[float], bool], names: Collection[str] = MEASURES
) -> float:
    """As if everyone reached everyone. Where only that makes it too long, a sample shows whether they do."""
    contacts = question.contacts()

    def seconds(reached: float) -> float:
        return measures.seconds(contacts, names, reached) / question.workers.count

    if acceptable(seconds(1)) or not acceptable(seconds(0)):
        return seconds(1)
    arcs = measures.arc_count(contacts)
    # A look may take a tenth of the time that the work is allowed.
    is_cheap = acceptable(10 * arcs * measures.SECONDS_TO_BUILD_ARC)
    fits = arcs * _BYTES_PER_ARC <= question.workers.memory
    return seconds(measures.share_reached(contacts) if is_cheap and fits else 1)


def _chosen(only: str | Iterable[str] | None) -> list[str]:
    if only is None:
        return list(MEASURES)
    if isinstance(only, str):
        only = [name.strip() for name in only.split(",")]
    names = list(only) if isinstance(only, Iterable) else [only]
    for name in names or [""]:
        if not isinstance(name, str) or name not in MEASURES:
            raise InputError(f'only has no centrality "{name}"; choose from {", ".join(MEASURES)}')
    return [name for name in MEASURES if name in names]


def _check_memory(question: Question, contacts: Contacts) -> None:
    """Memory that follows the contacts is always allowed. That of contacts which last has a limit."""
    crossings, arcs = crossing_count(contacts), measures.arc_count(contacts)
    fits = crossings <= 4 * len(contacts) or arcs * _BYTES_PER_ARC <= question.workers.memory
    if arcs > _MOST_ARCS or not (fits or question.force):
        more = f"--memory {-(-arcs * _BYTES_PER_ARC // 2**20):.0f}MiB, " * (arcs <= _MOST_ARCS)
        raise LimitError(
            f"betweenness counts each step of a lasting contact, and these make {crossings:,.0f} crossings, "
            f"too many to hold; use {more}a coarser --step, or {_CLOSENESS_ALONE}"
        )
