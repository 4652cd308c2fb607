"""The most central vertices, for the summary and the report."""

from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.model.markup import short
from dbplugin.model.words import quoted

ROLES = {
    "closeness_foremost": "Reach the others earliest",
    "closeness_fastest": "Reach them by the briefest journeys",
    "closeness_shortest": "Reach them in the fewest hops",
    "betweenness": "Lie on the most routes between others",
}
"""What the vertices at the top of each measure do."""


class Leader(NamedTuple):
    vertex: Any
    value: float

    @property
    def name(self) -> str:
        return quoted(short(self.vertex, 40) if isinstance(self.vertex, str) else self.vertex)


def leaders(centrality: pa.Table, measure: str, count: int) -> list[Leader]:
    """Highest first, and none whose value is 0. Ties go by the order of the rows."""
    values = _comparable(centrality[measure].to_numpy())
    places = np.argsort(-values, kind="stable")[:count]
    top = centrality.take(places[values[places] > 0])
    return list(map(Leader, top["vertex"].to_pylist(), top[measure].to_pylist()))


def ties(centrality: pa.Table, measure: str, top: list[Leader]) -> int:
    """How many further vertices are as high as the last of these."""
    values = _comparable(centrality[measure].to_numpy())
    return int((values >= _comparable(top[-1].value)).sum()) - len(top)


def _comparable(values: npt.ArrayLike) -> npt.NDArray[np.float64]:
    """Equal sums of fractions differ in their last bits, by the order in which they were added."""
    mantissas, exponents = np.frexp(values)
    rounded: npt.NDArray[np.float64] = np.ldexp(mantissas.round(11), exponents)
    return rounded
