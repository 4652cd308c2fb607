"""A small Cypher lookup among 2 million contacts. Writing that graph takes several minutes."""

from collections.abc import Iterator

from benchmarks.lookups import VERTICES, beside_a_tenth, indexed, running_neo4j, small_lookups
from benchmarks.timing import Row


def measure() -> Iterator[Row]:
    with running_neo4j() as driver:
        tenth, whole = (small_lookups(driver, indexed(driver, size)) for size in (VERTICES, 10 * VERTICES))
    yield beside_a_tenth(whole, tenth, 10 * VERTICES)
