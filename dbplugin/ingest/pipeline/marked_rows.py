"""A table or query whose rows are checksummed as they pass, so that a later round can skip those it knows."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.adapter import Adapter
from dbplugin.ingest.expressions import row_hashes
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.comparing import hashed
from dbplugin.ingest.sources.selected import Selected
from dbplugin.ingest.sources.source import Block, Positions, Source

_NULL = -0x6A09E667F3BCC909
"""Stands for an empty cell among numbers."""


class MarkedRows(Selected):
    """All the rows, or given `earlier` marks only the new ones, provided that the engine gives those last."""

    in_mid_line = False

    def __init__(self, adapter: Adapter, options: LoadOptions, earlier: Any = None) -> None:
        super().__init__(adapter, options)
        self._earlier, self._types, self._rows, self._checksum = earlier, "", 0, 0
        self.partial = False
        """Once the rows are read, whether those that the earlier marks cover were there and were left out."""

    def __iter__(self) -> Iterator[tuple[Source, str]]:
        yield self, self.name

    def blocks(self, positions: Positions) -> Iterator[Block]:
        blocks = super().blocks(positions)
        if self._earlier is None:
            for block in blocks:
                self._add(_hashes(block), block)
                yield block
            return
        known, held = self._earlier[1], []
        for block in blocks:
            hashes, cut = _hashes(block), known - self._rows
            if 0 < cut <= len(hashes):
                self._add(hashes[:cut], block)
                self.partial, hashes = self.marks() == self._earlier, hashes[cut:]
            self._add(hashes, block)
            # Without this, a block would keep the columns that are not used in memory too.
            held.append(replace(block, whole_rows=None))
        held.reverse()
        while held:
            block = held.pop()
            skipped = max(known + 1 - int(block.lines[0]), 0) * self.partial
            if skipped < len(block.lines):
                yield Block(
                    {role: cells[skipped:] for role, cells in block.cells.items()}, block.lines[skipped:]
                )

    def marks(self) -> Any:
        """Once all rows are read, what a later round passes as `earlier`. Their order does not show in it."""
        return [self._types, self._rows, self._checksum]

    def _add(self, hashes: npt.NDArray[np.uint64], block: Block) -> None:
        self._types = ", ".join(f"{role} {cells.type}" for role, cells in sorted(block.cells.items()))
        self._rows += len(hashes)
        self._checksum = (self._checksum + int(hashes.sum())) % 2**64


def _hashes(block: Block) -> npt.NDArray[np.uint64]:
    keys, others = [], {}
    for role, cells in sorted(block.cells.items()):
        if pa.types.is_primitive(cells.type) and cells.type.bit_width in (32, 64):
            numbers = cells.view(pa.type_for_alias(f"int{cells.type.bit_width}")).cast(pa.int64())
            keys.append((numbers.fill_null(_NULL) if numbers.null_count else numbers).to_numpy())
        else:
            others[role] = cells.cast(pa.string()) if pa.types.is_decimal256(cells.type) else cells
    # DuckDB can hash any type, but asking it takes longer than hashing numbers here does.
    return hashed([*keys, row_hashes(pa.table(others))] if others else keys)
