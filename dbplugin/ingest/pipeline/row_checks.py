"""Which of the rows that were read are bad."""

import json
from functools import partial

import numpy as np
import pyarrow.compute as pc

from dbplugin.ingest.pipeline.bad_rows import BadRows
from dbplugin.ingest.pipeline.collected import Collected
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.row_times import RowTimes
from dbplugin.ingest.values.arrays import flags
from dbplugin.ingest.values.ids import MISSING


def bad_rows(collected: Collected, rows: ContactRows, times: RowTimes, calendar: bool | None) -> BadRows:
    """`calendar` says whether the graph's times are dates, in case no row has a time."""
    options = collected.options
    bad = BadRows(collected.stretches, rows.live, partial(_as_text, collected, rows))
    for indexes, cause in collected.faults:
        bad.add(indexes, cause, malformed=True)
    for indexes, cause in collected.gaps:
        bad.add(indexes, cause)

    def empty(role: str, row: int) -> str:
        marked = options.missing and role != "time"
        return f"{collected.title(role, row)} is empty{', or one of --missing' if marked else ''}"

    has_nul = np.append(flags(pc.match_substring(rows.ids, "\0")), False)
    for role, codes in (("src", rows.src), ("dst", rows.dst)):
        if codes.min(initial=0) == MISSING:
            bad.add(np.flatnonzero((codes == MISSING) & ~rows.placeholder), partial(empty, role))
        if has_nul.any():
            bad.add(np.flatnonzero(has_nul[codes]), "an id holds a NUL character")
    calendar = rows.scale.is_calendar if rows.scale else calendar
    expected = {True: "a date", False: "a number", None: "a number or a date"}[calendar]
    if "%" in (options.time_format or ""):
        expected = f"a date of the form {options.time_format}"
    fix = "correct it" if calendar is False else "correct it, or pass --time-format"
    bad.add(np.flatnonzero(collected.empty("time") & ~times.readable["time"]), partial(empty, "time"))
    for role, readable in times.readable.items():
        bad.add(np.flatnonzero(~readable), partial(collected.quoted, role, f"is not {expected}"), fix)
    for problem in times.problems:
        bad.add(*problem)
    if rows.end is not None:
        backwards = "it arrives before it leaves" if options.arrival else "it ends before it starts"
        bad.add(np.flatnonzero(rows.end < rows.time), backwards)
    return bad


def _as_text(collected: Collected, rows: ContactRows, row: int) -> str:
    codes = {"src": int(rows.src[row]), "dst": int(rows.dst[row])}
    cells = {role: "" if code == MISSING else rows.ids[code].as_py() for role, code in codes.items()}
    cells |= {role: collected.text(role, row) for role in ("time", "end") if collected.cells[role]}
    return json.dumps(cells, ensure_ascii=False)
