"""Which of the rows that were read are bad, and what looks wrong about the others."""

import json
from collections.abc import Iterator
from functools import partial

import numpy as np
import pyarrow.compute as pc

from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.bad_rows import BadRows
from dbplugin.ingest.pipeline.collected import Collected
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.row_times import RowTimes
from dbplugin.ingest.sources import names
from dbplugin.ingest.sources.layout import Doubt, Layout
from dbplugin.ingest.values import id_doubts
from dbplugin.ingest.values.arrays import extent, flags
from dbplugin.ingest.values.ids import MISSING
from dbplugin.ingest.values.serials import USUAL_SERIALS
from dbplugin.ingest.values.time_arguments import is_number

_EPOCH_SIZED = 10**8
_TEN_YEARS_OF_DAYS = 3653


def bad_rows(collected: Collected, rows: ContactRows, times: RowTimes, calendar: bool | None) -> BadRows:
    """`calendar` says whether the graph's times are dates, in case no row has a time."""
    options = collected.options
    bad = BadRows(collected.stretches, rows.live, partial(_as_text, collected, rows))
    for indexes, cause in collected.faults:
        bad.add(indexes, cause, malformed=not cause.endswith("is empty"))

    def empty(role: str, row: int) -> str:
        return f"{collected.title(role, row)} is empty" + " or --missing" * bool(
            options.missing and role != "time"
        )

    has_nul = np.append(flags(pc.match_substring(rows.ids, "\0")), False)
    for role, codes in (("src", rows.src), ("dst", rows.dst)):
        if codes.min(initial=0) == MISSING:
            bad.add(np.flatnonzero((codes == MISSING) & ~rows.placeholder), partial(empty, role))
        if has_nul.any():
            bad.add(np.flatnonzero(has_nul[codes]), "an id holds a NUL character")
    calendar = rows.scale.is_calendar if rows.scale else calendar
    expected = {True: "a date", False: "a number", None: "a number or a date"}[calendar]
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


def id_warnings(rows: ContactRows, layout: Layout) -> Iterator[str]:
    yield from id_doubts.markers(rows.ids, rows.src, rows.dst)
    yield from id_doubts.spellings(rows.ids)
    one, other = (layout.name(layout.positions[role]) for role in ("src", "dst"))
    if layout.options.bipartite is None and names.are_of_two_kinds(one, other):
        if shared := id_doubts.shared_number(rows.ids, rows.src, rows.dst):
            yield f'{shared} in "{one}" and {shared} in "{other}" are one vertex; if they are two, pass --bipartite'


def unit_doubts(rows: ContactRows, layout: Layout) -> Iterator[Doubt]:
    """Where options take numeric times for seconds, what says that they count something else."""
    options, scale = layout.options, rows.scale
    if scale is None or scale.is_calendar or "time" not in layout.positions or not _takes_seconds(options):
        return
    low, high = (tick * scale.tick for tick in extent(rows.time, rows.live) or (0, _EPOCH_SIZED / scale.tick))
    at = layout.positions["time"]
    unit, seconds = names.unit_named(layout.name(at)) or (None, 1)
    taken = f"{layout.title(at)} would be taken for seconds"
    if (
        USUAL_SERIALS.start <= low
        and high < USUAL_SERIALS.stop
        and (unit == "days" or high - low < _TEN_YEARS_OF_DAYS)
    ):
        yield Doubt(
            f"{taken}, but looks like spreadsheet dates; pass --time-unit excel, or --time-unit s",
            certain=unit == "days" or names.simplified(layout.name(at)) == "datetime",
        )
    elif unit in ("ms", "us", "ns") and high < _EPOCH_SIZED * 1000:
        yield Doubt(f"{taken}, despite its name; pass --time-unit {unit}, or --time-unit s", certain=True)
    elif seconds > 1 and high < _EPOCH_SIZED and not 19_000_000 < high < 21_000_000:
        if (rows.time[rows.live] % (seconds * 10**scale.decimals)).any():
            advice = f"write lengths as numbers of {unit}, as in --step 7, or pass --time-unit s"
            yield Doubt(f"{taken}, despite its name; {advice}", certain=True)


def _takes_seconds(options: LoadOptions) -> bool:
    written = options.given(("step", "from_", "to", "max_wait")).values()
    with_unit = any(not is_number(text) and text.lower() not in ("none", "inf") for text in written)
    return options.time_unit is None and (with_unit or options.timezone is not None)


def _as_text(collected: Collected, rows: ContactRows, row: int) -> str:
    codes = {"src": int(rows.src[row]), "dst": int(rows.dst[row])}
    cells = {role: "" if code == MISSING else rows.ids[code].as_py() for role, code in codes.items()}
    cells |= {role: collected.text(role, row) for role in ("time", "end") if collected.cells[role]}
    return json.dumps(cells, ensure_ascii=False)
