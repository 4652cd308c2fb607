"""`--action`: between a log of links that go up and down, and the contacts that last in between."""

from dataclasses import replace

import numpy as np

from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.values.time_scale import NO_END, OPEN
from dbplugin.model.contacts import Flags, Integers
from dbplugin.model.words import count


def paired(log: ContactRows, directed: bool) -> tuple[ContactRows, list[str]]:
    """Each up that starts a link, ending at the down that ends it; and notes on the rows that did neither.

    A table has no order, so the rows of one link at one time are taken together as a moment, and in the
    order that makes sense: a link that is up goes down first, and one that is down comes up first.
    """
    if log.down is None or not log.contacts.any():
        return replace(log, down=None), []
    events = np.flatnonzero(log.contacts)
    link = edge_of(log, directed)[events]
    order = np.lexsort((log.time[events], link))
    events, link = events[order], link[order]
    time, is_up = log.time[events], ~log.down[events]
    opens_link = starts_of_runs(link)
    opens_moment = opens_link | starts_of_runs(time)
    first, moment = np.flatnonzero(opens_moment), np.cumsum(opens_moment) - 1
    ups, downs = (np.bincount(moment[kind], minlength=len(first)) for kind in (is_up, ~is_up))

    # As many ups as downs leave a link as it was, and every link is down before its first moment.
    decides = (ups != downs) | opens_link[first]
    up_after = (ups > downs)[np.maximum.accumulate(np.arange(len(first)) * decides)]
    up_before = np.roll(up_after, 1) & ~opens_link[first]
    closes = up_before & (downs > 0)
    lasts = up_after & (closes | ~up_before)
    instants = np.minimum(ups - lasts, downs - closes)

    # The first ups of a moment go down within it, the next one may last, and any others are repeats.
    ups_so_far: Integers = np.cumsum(is_up) - is_up
    rank = ups_so_far - ups_so_far[first][moment]
    is_instant = is_up & (rank < instants[moment])
    is_lasting = is_up & lasts[moment] & (rank == instants[moment])
    closing = first[closes]
    following = np.searchsorted(closing, np.append(first[1:], len(events))[moment[is_lasting]])
    ended = np.append(link[closing], -1)[following] == link[is_lasting]

    end, live = log.ends.copy(), log.live.copy()
    end[events] = NO_END
    end[events[is_lasting]] = np.where(ended, np.append(time[closing], 0)[following], OPEN)
    live[events] = is_instant | is_lasting
    strays = {
        "bringing up a link that is up": int((ups - lasts - instants).sum()),
        "taking down a link that is not up": int((downs - closes - instants).sum()),
    }
    notes = [f"ignored {count(rows, 'row')} {which}" for which, rows in strays.items() if rows]
    return replace(log, end=end, live=live, down=None), notes


def as_log(stored: ContactRows) -> ContactRows:
    """The ups and downs that `paired` turns into these contacts."""
    # Contacts without length come first, so that each up keeps its own columns among those of its moment.
    ups = stored.take(np.argsort(stored.ends != NO_END, kind="stable"))
    downs = replace(stored, kept={}).take(np.flatnonzero(stored.contacts & (stored.ends != OPEN)))
    downs = replace(
        downs, time=np.maximum(downs.time, downs.ends), end=None, down=np.ones(len(downs), np.bool_)
    )
    return replace(ups, end=np.where(ups.placeholder, ups.ends, NO_END)).followed_by(downs)


def edge_of(rows: ContactRows, directed: bool) -> Integers:
    """One number for each edge."""
    src, dst = rows.src.astype(np.int64), rows.dst.astype(np.int64)
    return src << 32 | dst if directed else np.minimum(src, dst) << 32 | np.maximum(src, dst)


def starts_of_runs(values: Integers) -> Flags:
    starts = np.ones(len(values), np.bool_)
    starts[1:] = values[1:] != values[:-1]
    return starts
