"""A stored graph, and the questions that it answers."""

from dbplugin.runtime.workers import Workers
from dbplugin.stored import StoredGraph


class Graph:
    def __init__(self, stored: StoredGraph, workers: Workers) -> None:
        self._stored = stored
        self._workers = workers
