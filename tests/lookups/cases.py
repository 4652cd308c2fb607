"""Networks under each rule, and what the brute force answers on them."""

import re
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

from tests.brute_rules import RuledNetwork

STEPS, SIZE = 16, 5
RULES = [
    *product([False, True], [False, True], [None, 0, 1, 3], [False]),
    *product([False, True], [False, True], [None, 2], [True]),
]
"""(directed, strict, max_wait, travels). Without travel times, some contacts last."""
WINDOWS = [(None, None), (5, 12), (8, None), (None, 7)]


class Islands:
    """Small random networks side by side, so that one load holds many cases."""

    def __init__(self, rule, count, seed=0):
        random = Random(f"{rule}{seed}")
        self.parts = [_island(random, rule) for _ in range(count)]
        rows = tuple(
            (src + place * SIZE, dst + place * SIZE, *steps)
            for place, part in enumerate(self.parts)
            for src, dst, *steps in part.rows
        )
        self.network = replace(self.parts[0], n=count * SIZE, rows=rows)

    def pairs(self, backward, first, last):
        """(source, vertex, arrival) for each journey's ends; or backward, (target, vertex, departure)."""
        return sorted(
            (dst + shift, src + shift, departure) if backward else (src + shift, dst + shift, arrival)
            for shift, part in zip(range(0, self.network.n, SIZE), self.parts, strict=True)
            for (src, dst), (arrival, departure) in _closure(part, first or 1, last).items()
        )

    def answer(self, vertices, backward, first, last):
        """(vertex, step), as `reachable` gives them."""
        best = {}
        for root, other, step in self.pairs(backward, first, last):
            if root in vertices and other not in vertices:
                best[other] = (max if backward else min)(step, best.get(other, step))
        return sorted(best.items())


_closure = cache(RuledNetwork.closure)


def _island(random, rule):
    travels, rows = rule[-1], []
    lengths = [0, 0, 1, 3] if travels else random.choice([[0], [0, 1, 2], [0, 0, 1, 4, 9], [0, 6, 12]])
    for _ in range(random.choice([4, 8, 12]) * (1 + (travels or lengths == [0]))):
        first = random.randint(1, STEPS)
        last = first + random.choice(lengths)
        ends = random.randrange(SIZE), random.randrange(SIZE)
        rows.append((*ends, first, last if travels else min(last, STEPS)))
    return RuledNetwork(SIZE, STEPS, tuple(rows), *rule)


def hop_recipe(graph, source, target, since, until):
    """The manual's statement for the hops of one journey. The last four are Cypher expressions."""
    page = (Path(__file__).parents[2] / "docs" / "lookups.md").read_text(encoding="utf-8")
    recipe = re.search(r"### The hops of one journey.*?```cypher\n.*?\n(.*?)```", page, re.DOTALL)[1]
    question = f"WITH {source} AS source, {target} AS target, {since} AS since, {until} AS until\n"
    return question + recipe.replace("'money'", f"'{graph}'")
