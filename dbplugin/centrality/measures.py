"""The four measures for all vertices, shared out among the workers, and what each costs."""

from collections.abc import Callable, Collection

import numpy as np

from dbplugin.centrality.betweenness import Reals, visits
from dbplugin.centrality.closeness import fastest_nearness, foremost_nearness, shortest_nearness, stamp_type
from dbplugin.journeys.hop_graph import crossing_count, hop_graph, waits_freely
from dbplugin.journeys.schedule import Schedule, replay_seconds, split
from dbplugin.model.contacts import Contacts, Vertices
from dbplugin.runtime.workers import Workers

SECONDS_TO_BUILD_ARC = 3e-7

_BYTES_PER_LANE = 32
"""For each row: a sweep's own lanes, and the distances as floats."""
_MOST_TASKS = 512
_SAMPLED_SOURCES = 1024
_SAMPLED_ARCS = 2e7


def centralities(contacts: Contacts, names: Collection[str], workers: Workers) -> dict[str, Reals]:
    """These measures, and any that comes free with them."""
    n, sources = contacts.vertex_count, _senders(contacts)
    found = {}

    def sweep(name: str, task: Callable[[Schedule, Vertices], Reals], schedule: Schedule, lanes: int) -> None:
        if name in names and name not in found:
            fitting = workers.task_memory // (_BYTES_PER_LANE * schedule.row_count) // 16 * 16
            blocks = _blocks(sources, min(lanes, max(16, fitting)))
            found[name] = _averaged(n, sources, list(workers.map(task, schedule, blocks, name)))

    if "betweenness" in names:
        # The blocks do not depend on the workers, so neither does the rounding of their sum.
        blocks = _blocks(sources, max(32, len(sources) // _MOST_TASKS))
        found["betweenness"], nearness = np.zeros(n), []
        for part in workers.map(visits, hop_graph(contacts), blocks, "betweenness"):
            found["betweenness"] += part.betweenness
            nearness.append(part.nearness)
        found["closeness_shortest"] = _averaged(n, sources, nearness)
    sweep("closeness_shortest", shortest_nearness, Schedule(contacts, workers.memory, hops=True), 256)
    schedule = Schedule(contacts, workers.memory)
    sweep("closeness_foremost", foremost_nearness, schedule, 512)
    sweep("closeness_fastest", fastest_nearness, schedule, 128)
    return found


def seconds(contacts: Contacts, names: Collection[str], reached: float = 1) -> float:
    """An estimate for one core, where a source reaches this share of the hop graph."""
    sources, total = len(_senders(contacts)), 0.0
    pairs = sources * contacts.vertex_count
    if "closeness_foremost" in names:
        total += replay_seconds(contacts, sources / 8) + pairs * 1e-8
    if "closeness_fastest" in names:
        total += 2 * replay_seconds(contacts, sources * stamp_type(contacts).itemsize) + pairs * 5e-9
    if "betweenness" in names:
        arcs = arc_count(contacts)
        # An arc costs more once the graph has outgrown the caches.
        each = float(np.interp(np.log10(arcs + 1), [4, 5, 6, 7], [1e-8, 2e-8, 4e-8, 7e-8]))
        each *= 1 if waits_freely(contacts) else 1.5
        total += arcs * (SECONDS_TO_BUILD_ARC + sources * reached * each)
    elif "closeness_shortest" in names:
        total += replay_seconds(contacts, sources, hops=True) * 2 + pairs * 4e-9
    return total


def arc_count(contacts: Contacts) -> float:
    """About how many the hop graph has. A lasting contact has some for each of its steps."""
    return crossing_count(contacts) * (1.6 if waits_freely(contacts) else 7)


def share_reached(contacts: Contacts) -> float:
    """The share of the hop graph that a source reaches, from a sample that takes a second or so."""
    graph, followed, tried = hop_graph(contacts), 0, 0
    sources = np.random.default_rng(0).permutation(_senders(contacts))[:_SAMPLED_SOURCES]
    while tried < len(sources) and followed < _SAMPLED_ARCS:
        block = sources[tried : 2 * tried + 1]
        followed, tried = followed + visits(graph, block).arcs, tried + len(block)
    return followed / max(1, tried * len(graph.heads))


def _senders(contacts: Contacts) -> Vertices:
    """The vertices that a journey can leave. The measures of the others are 0."""
    sends = np.zeros(contacts.vertex_count, np.bool_)
    sends[contacts.arrays.src] = True
    sends[contacts.arrays.dst] |= not contacts.rule.directed
    return np.flatnonzero(sends).astype(np.int32)


def _blocks(sources: Vertices, width: int) -> list[Vertices]:
    return [sources[block.start : block.stop] for block in split(len(sources), width)]


def _averaged(vertex_count: int, sources: Vertices, nearness: list[Reals]) -> Reals:
    closeness = np.zeros(vertex_count)
    closeness[sources] = np.concatenate([[], *nearness]) / max(1, vertex_count - 1)
    return closeness
