"""Contacts as the crossings from which `index` is made. A lasting contact gives several."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from dbplugin.journeys.index import Links, Stops, joined
from dbplugin.model.contacts import Contacts

_CHECK_EVERY = 2**16


def crossings_of(
    contacts: Contacts, earlier: Links | None, check_count: Callable[[int], None], *, in_runs: bool
) -> Links:
    """The distinct crossings. Lasting contacts of one edge must not overlap.

    `in_runs` lets one stand for a run of steps, where the rule allows.
    `check_count` is told how many there are at least, before they take much memory.
    """

    def check_contacts(count: int) -> None:
        check_count(count if contacts.rule.directed else 2 * count)

    src, dst, first, last = (column.astype(np.int64) for column in contacts.arrays)
    if contacts.arrival is not None:
        arrives = contacts.arrival <= contacts.last_step
        crossings = Links._make(column[arrives] for column in (src, dst, first, contacts.arrival))
    elif in_runs and contacts.plain and not contacts.rule.strict:
        crossings = _runs(Links(src, dst, last, first), contacts.last_step, earlier, check_contacts)
    else:
        # When a chain of such contacts arrives depends on its hops, so each step is a case of its own.
        lengths = last - first + 1
        if contacts.lasting:
            check_contacts(int(lengths.sum(dtype=np.float64)))
        steps = np.repeat(first - (lengths.cumsum() - lengths), lengths) + np.arange(lengths.sum())
        crossings = Links(src.repeat(lengths), dst.repeat(lengths), steps, steps)
    if not contacts.rule.directed:
        crossings = joined([crossings, crossings._replace(src=crossings.dst, dst=crossings.src)])
    rows = np.array(crossings)[:, np.lexsort(crossings)]
    return Links._make(rows[:, np.diff(rows, prepend=-1).any(axis=0)])


def _runs(
    contacts: Links, last_step: int, earlier: Links | None, check_count: Callable[[int], None]
) -> Links:
    """Each contact, cut wherever a contact of its connected component starts or ends.

    The runs that meet at a vertex then have the same steps or none in common, so each acts as one step does.
    """
    lasts = contacts.arrival < contacts.departure
    lasting, instant = (Links._make(column[chosen] for column in contacts) for chosen in (lasts, ~lasts))
    # An append may add to the last step, and must find the runs that it extends cut as they were.
    cuts = [Stops(lasting.src, np.full_like(lasting.src, last_step))]
    for links in [contacts] if earlier is None else [contacts, earlier]:
        cuts += [Stops(end, step) for end in links[:2] for step in (links.arrival, links.departure + 1)]
    vertices, steps = joined(cuts)
    matters = np.isin(vertices, lasting[:2])
    runs = array("q")
    for run in _cut(lasting, Stops(vertices[matters], steps[matters])):
        runs.extend(run)
        if len(runs) % _CHECK_EVERY == 0:
            check_count(len(runs) // len(run))
    contact, last, first = np.frombuffer(runs, np.int64).reshape(-1, 3).T
    return joined([instant, Links(lasting.src[contact], lasting.dst[contact], last, first)])


def _cut(lasting: Links, cuts: Stops) -> Iterator[tuple[int, int, int]]:
    """The contact, last step and first step of each run. A cut before a step spreads along the contacts."""
    src, dst, last, since = (column.tolist() for column in lasting)
    cut_at, starting = defaultdict(set), defaultdict(list)
    for vertex, step in zip(cuts.vertex.tolist(), cuts.step.tolist(), strict=True):
        cut_at[step].add(vertex)
    for contact, step in enumerate(since):
        starting[step].append(contact)
    present: dict[int, set[int]] = defaultdict(set)
    for step in sorted(cut_at):
        waiting = list(cut_at[step])
        while waiting:
            for contact in [one for one in present[waiting.pop()] if since[one] < step]:
                yield contact, step - 1, since[contact]
                since[contact] = step
                for end in src[contact], dst[contact]:
                    if last[contact] < step:
                        present[end].remove(contact)
                    elif end not in cut_at[step]:
                        cut_at[step].add(end)
                        waiting.append(end)
        for contact in starting.pop(step, ()):
            present[src[contact]].add(contact)
            present[dst[contact]].add(contact)
        del cut_at[step]
