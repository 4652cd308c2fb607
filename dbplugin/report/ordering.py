"""An order of the vertices in which PCCs fall into few bands.

Vertices in the same PCCs are kept together, as one class. Between two neighbouring classes a band
starts or ends for each PCC that holds only one of them. So the number of bands is half the length
of a tour through the classes and the empty class, under the Hamming distance: a travelling
salesman's problem, solved exactly when small and by local search otherwise.
"""

import numpy as np

from dbplugin.model.contacts import Flags, Integers

_EXACT_CLASSES = 13


def arrange(holds: Flags) -> Integers:
    """Order the vertices (columns), given which of a few PCCs (rows) hold each."""
    code = np.zeros(holds.shape[1], np.int64)
    for bit, row in enumerate(holds):
        code[row] += 1 << bit
    codes, class_of = np.unique(code, return_inverse=True)
    stops = np.append(codes, 0)
    distance = np.bitwise_count(stops[:, None] ^ stops).astype(np.int64)
    tour = _exact(distance) if len(codes) <= _EXACT_CLASSES else _improved(distance)
    return np.argsort(np.argsort(tour)[class_of], kind="stable")


def bands(row: Flags) -> tuple[Integers, Integers]:
    """Where each run of members starts, and where it stops."""
    changes = np.flatnonzero(np.diff(row, prepend=False, append=False))
    return changes[::2], changes[1::2]


def _exact(distance: Integers) -> Integers:
    """Held and Karp's dynamic programme. The tour leaves from the last stop, which it omits."""
    count = len(distance) - 1
    stops, between, home = np.arange(count), distance[:-1, :-1], distance[-1, :-1]
    # best[visited, stop] is the shortest path through the set `visited` that ends at `stop`.
    best = np.full((1 << count, count), np.inf)
    best[1 << stops, stops] = home
    for visited in range(1, 1 << count):
        free = stops[(visited >> stops) & 1 == 0]
        best[visited | 1 << free, free] = (best[visited, :, None] + between[:, free]).min(axis=0)
    tour, visited, onward = [], (1 << count) - 1, home
    while visited:
        stop = int((best[visited] + onward).argmin())
        tour.append(stop)
        visited, onward = visited ^ 1 << stop, between[stop]
    return np.array(tour, np.int64)


def _improved(distance: Integers) -> Integers:
    """Nearest neighbour, then the best reversal of a stretch for as long as one helps (2-opt)."""
    path, left = [len(distance) - 1], list(range(len(distance) - 1))
    while left:
        path.append(left.pop(distance[path[-1], left].argmin()))
    tour = np.array(path)
    while True:
        after = np.roll(tour, -1)
        legs = distance[tour, after]
        gain = np.triu(
            legs[:, None] + legs - distance[np.ix_(tour, tour)] - distance[np.ix_(after, after)], 1
        )
        start, end = divmod(int(gain.argmax()), len(tour))
        if gain[start, end] <= 0:
            return tour[1:]
        tour[start + 1 : end + 1] = tour[end:start:-1].copy()
