"""The report: one page that needs no script, no other file and no network."""

import re
from collections.abc import Sequence
from importlib.resources import files

from dbplugin.model import words
from dbplugin.model.answers import PARAMETERS
from dbplugin.model.markup import Html, tag
from dbplugin.report import canvas
from dbplugin.report.figures import KINDS
from dbplugin.report.queries import query
from dbplugin.report.results import Results
from dbplugin.report.tables import answer_table, stale_notice, unit_notice
from dbplugin.report.time_axis import TimeAxis
from dbplugin.results import RESULTS

_HEAD = Html(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
)


def page(results: Results) -> str:
    record = results.record
    sheet = Html(files(__package__).joinpath("page.css").read_text(encoding="utf-8"))
    head = tag("head", _HEAD, tag("title", f"{record.name}: temporal connectivity"), tag("style", sheet))
    with canvas.styled():
        sections = [_parameters(results), *(_section(results, kind) for kind in KINDS)]
    body = tag("body", tag("main", _header(results), *sections))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _header(results: Results) -> Html:
    record, timeline = results.record, results.record.timeline
    time = TimeAxis(results)
    steps = f"From {time.name(1)} to {time.name(record.steps)}."
    if timeline.describe(1) != "1":
        unit = "" if timeline.is_calendar or timeline.unit else " time units"
        steps += f" A step lasts {timeline.describe(1)}{unit}."
    if record.duration > 1:
        steps += f" Contacts were lengthened by {words.span(record, record.duration - 1)}."
    if record.bad_rows:
        steps += f" Left out as unreadable: {words.count(record.bad_rows, 'row')}."
    journey = (
        f"A journey follows contacts forward in time{', each in its own direction' * record.directed}, "
        f"and crosses {'at most one edge' if record.strict else 'any number of edges'} in a step."
    )
    return tag(
        "header",
        tag("h1", record.name),
        tag("p", f"{words.describe_graph(record)}.", class_="lead"),
        tag("p", f"{steps} {journey}"),
        unit_notice(results),
        stale_notice(results, list(RESULTS)),
    )


def _parameters(results: Results) -> Html:
    parts = [tag("h2", "Parameters"), _missing_notice(results, PARAMETERS)]
    if results.answers:
        parts.append(answer_table(results))
        if any(answer.value is None for answer in results.answers.values()):
            parts.append(_prose(words.advice(results.record)))
        parts.append(_query(results, "parameters"))
    return tag("section", *parts, id="parameters")


def _section(results: Results, name: str) -> Html:
    kind = KINDS[name]
    stale = [tag("span", "stale", class_="stale")] if results.stale(kind.reads) else []
    parts = [tag("h2", kind.title, *stale), _missing_notice(results, kind.reads)]
    if kind.can_draw(results):
        chart = kind.chart(results)
        parts.append(_prose(chart.caption))
        if chart.figure:
            svg = canvas.to_svg(chart.figure, name)
            parts.append(tag("figure", svg, role="img", **{"aria-label": kind.title}))
        parts += [chart.table, _query(results, name)]
    return tag("section", *parts, id=name)


def _prose(text: str) -> Html:
    """A paragraph, with the options that it names set as code."""
    pieces = re.split(r"(--[a-z-]+)", text)
    return tag(
        "p",
        *(tag("code", piece, class_="option") if place % 2 else piece for place, piece in enumerate(pieces)),
    )


def _missing_notice(results: Results, names: Sequence[str]) -> Html:
    missing = results.missing(names)
    if not missing:
        return Html()
    return tag(
        "p",
        f"Not stored: {', '.join(missing)}. Run ",
        tag("code", results.command(missing)),
        ". If that skips a result as past a limit, add ",
        tag("code", "--force"),
        ".",
        class_="notice",
    )


def _query(results: Results, name: str) -> Html:
    engine = results.reader.adapter.engine
    text = query(engine, results.record, name)
    if text is None:
        return Html()
    summary = tag("summary", f"The {'Cypher' if engine == 'neo4j' else 'SQL'} behind this")
    return tag("details", summary, tag("pre", tag("code", text)))
