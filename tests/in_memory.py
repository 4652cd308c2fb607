"""Runs the algorithms on a `Network` with no database."""

import numpy as np

from dbplugin.hierarchy.lazy import Hierarchy
from dbplugin.hierarchy.snapshots import SnapshotBlocks
from dbplugin.runtime.workers import Workers

ROOMY = Workers(1)
CRAMPED = Workers(2, memory=2**11)
"""So little memory that even these networks split into many blocks, pieces and stretches."""


def hierarchy_of(network, parameter, cache_bytes=np.inf):
    snapshots = SnapshotBlocks(network.contacts().window, range(network.n), network.steps, block_steps=3)
    return Hierarchy(parameter, snapshots, cache_bytes)
