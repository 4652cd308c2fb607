"""TGLib (Oettershagen and Mutzel), the peer that the benchmarks run beside."""

import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytglib as tglib


class Peer:
    """A directed graph in TGLib's fastest form, its ordered edge list.

    A contact without an arrival takes one unit of time, which gives strict journeys.
    """

    def __init__(self, contacts: pa.Table) -> None:
        rows = np.column_stack([contacts[name].to_numpy() for name in ("src", "dst", "time")])
        if "arrival" in contacts.column_names:
            rows = np.column_stack([rows, contacts["arrival"].to_numpy() - rows[:, 2]])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "contacts.txt"
            np.savetxt(path, rows, "%d")
            self.graph = tglib.load_ordered_edge_list(str(path), True)
        self.lifetime = self.graph.getTimeInterval()
        self.node_of = dict(self.graph.getNodeMap())
        """TGLib's number for each vertex id."""

    def reaches(self, vertex: int) -> int:
        """Other vertices; TGLib counts the source too."""
        return tglib.number_of_reachable_nodes(self.graph, self.node_of[vertex], self.lifetime) - 1

    def arrival_times(self, vertex: int) -> list[int]:
        """By TGLib's numbers."""
        return tglib.earliest_arrival_times(self.graph, self.node_of[vertex], self.lifetime)
