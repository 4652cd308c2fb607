"""Blocks in which a time that was spread over several columns has become one cell."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow.compute as pc

from dbplugin.ingest.sources.cells import CLOCK
from dbplugin.ingest.sources.layout import Layout
from dbplugin.ingest.sources.source import Block
from dbplugin.ingest.values.arrays import flags
from dbplugin.ingest.values.open_ends import open_ends
from dbplugin.ingest.values.time_parts import as_text, clock_digits, composed, part_role, parts_of


def with_whole_times(blocks: Iterable[Block], layout: Layout, learned: dict[str, Any]) -> Iterator[Block]:
    """`learned` keeps how many digits a time of day without colons has, which only the whole column shows."""
    positions, digits = layout.positions, learned.get("clock_digits")
    clocks = [role for role in ("clock", "end clock") if role in positions]
    clocks = [role for role in clocks if not layout.holds(positions[role], CLOCK)]
    patterned = "%" in (layout.options.time_format or "")
    if clocks and digits is None:
        blocks = list(blocks)
        place = f"{layout.source.name}, {layout.title(positions[clocks[0]])}"
        texts = [as_text(block.cells[role]) for block in blocks for role in clocks]
        digits = learned["clock_digits"] = clock_digits(texts, place, patterned=patterned)
    for block in blocks:
        for role in ("time", "end"):
            if len(layout.spread(role)) > 1 and len(block.lines):
                _join(block, layout, role, digits if clocks else None, patterned=patterned)
        yield block


def _join(block: Block, layout: Layout, role: str, digits: int | None, *, patterned: bool) -> None:
    """A missing time of day is not midnight, and a missing offset is not UTC."""
    lead, parts = as_text(block.cells[role]), parts_of(role, block.cells)
    nothing = flags(pc.equal(lead, ""))
    if role == "end":
        missing = layout.options.missing or ()
        # Where an end borrows the start's date, its time of day alone says whether it is open.
        own = parts.get("clock", lead) if layout.positions["end"] == layout.positions.get("time") else lead
        unbounded = open_ends(own, missing) | (flags(pc.equal(own, "")) & (own is not lead))
        nothing |= unbounded
    for part in ("clock", "hour", "offset"):
        if part in parts:
            absent = flags(pc.equal(parts[part], ""))
            title = layout.title(layout.positions[part_role(role, part)])
            block.gaps.append((np.flatnonzero(absent & ~nothing), f"{title} is empty"))
    parts.pop("zone", None)
    if patterned:
        if digits and "clock" in parts:
            # strptime would read 130 as 13:00.
            padded = pc.utf8_lpad(parts["clock"], digits, "0")
            parts["clock"] = pc.if_else(pc.ascii_is_decimal(parts["clock"]), padded, parts["clock"])
        whole = pc.binary_join_element_wise(lead, *parts.values(), " ")
    else:
        whole = composed(lead, parts, digits, serials=layout.options.time_unit == "excel")
    blank = flags(pc.equal(lead, "")) & (flags(pc.equal(parts["clock"], "")) if "clock" in parts else True)
    block.cells[role] = pc.if_else(blank | unbounded if role == "end" else blank, "", whole)
