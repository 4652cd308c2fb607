"""Drops arcs that lie on no cycle, before the search for strong components.

In a large, sparse snapshot most vertices only send or only receive. Passes over the arcs with a bit
for each vertex stay in cache, where the search itself would wait on memory.
"""

import numpy as np

from dbplugin.model.contacts import ContactArrays, Integers
from dbplugin.runtime.kernels import inner_kernel


def new_marks(vertex_count: int) -> Integers:
    """Two bits for each vertex: whether it sends, and whether it receives."""
    return np.empty(vertex_count // 32 + 1, np.int64)


@inner_kernel
def trim(contacts: ContactArrays, present: Integers, arcs: int, marks: Integers, kept: Integers) -> int:
    """List in `kept` those of the arcs present that may lie on a cycle, and count them."""
    while True:
        for word in range(len(marks)):
            marks[word] = 0
        for arc in range(arcs):
            contact = np.uint64(present[arc])
            tail, head = np.uint32(contacts.src[contact]), np.uint32(contacts.dst[contact])
            marks[tail // np.uint32(32)] |= 1 << 2 * np.int64(tail % 32)
            marks[head // np.uint32(32)] |= 2 << 2 * np.int64(head % 32)
        left = 0
        for arc in range(arcs):
            contact = np.uint64(present[arc])
            tail, head = np.uint32(contacts.src[contact]), np.uint32(contacts.dst[contact])
            receives = marks[tail // np.uint32(32)] >> 2 * np.int64(tail % 32) + 1
            sends = marks[head // np.uint32(32)] >> 2 * np.int64(head % 32)
            kept[np.uint64(left)] = contact
            left += receives & sends & 1
        # Another pass pays only while each drops a good share, and outweighs clearing the marks.
        if 4 * left >= 3 * arcs or left < len(marks):
            return left
        present, arcs = kept, left
