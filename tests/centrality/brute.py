"""Closeness and betweenness straight from their definitions, in exact fractions."""

from collections import Counter
from fractions import Fraction


def centralities(network, first=1, last=None):
    n, last = network.n, last or network.steps
    found = {f"closeness_{kind}": [0] * n for kind in ("foremost", "fastest", "shortest")}
    for source in range(n):
        journeys = network.journeys(source, first, last).items()
        for target in {target for (target, _, _), _ in journeys} - {source}:
            ways = [(left, came, hops) for (end, left, came), hops in journeys if end == target]
            distances = {
                "foremost": min(came - first + 1 for _, came, _ in ways),
                "fastest": min(came - left + 1 for left, came, _ in ways),
                "shortest": min(hops for _, _, hops in ways),
            }
            for kind, distance in distances.items():
                found[f"closeness_{kind}"][source] += Fraction(1, distance * (n - 1))
    found["betweenness"] = betweenness(network, first, last)
    return {name: [float(value) for value in values] for name, values in found.items()}


def betweenness(network, first, last):
    """Grows all journeys a hop at a time, counted by their last crossing and the vertices passed."""
    inside = [one for one in network.crossings if first <= one.departure and one.arrival <= last]
    after = {one: [later for later in inside if network.follows(one, later)] for one in inside}
    total = [0] * network.n
    for source in range(network.n):
        targets = {target for target, _, _ in network.journeys(source, first, last)} - {source}
        journeys = Counter((one, ()) for one in inside if one.src == source)
        while targets:
            for target in targets & {one.dst for one, _ in journeys}:
                ending = [(passed, count) for (one, passed), count in journeys.items() if one.dst == target]
                for passed, count in ending:
                    for vertex in set(passed) - {source, target}:
                        total[vertex] += Fraction(count * passed.count(vertex), sum(c for _, c in ending))
                targets.remove(target)
            longer = Counter()
            for (one, passed), count in journeys.items() if targets else ():
                for later in after[one]:
                    longer[later, tuple(sorted((*passed, one.dst)))] += count
            journeys = longer
    return total
