"""The report: one page that needs no script, no other file and no network."""

import re
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from dbplugin.model import dating, words
from dbplugin.model.answers import PARAMETERS
from dbplugin.model.markup import Html, tag
from dbplugin.model.notebook import value_text
from dbplugin.report import canvas
from dbplugin.report.figures import KINDS
from dbplugin.report.findings import findings
from dbplugin.report.group_list import read_groups
from dbplugin.report.groups import by_group, spread_by_group
from dbplugin.report.queries import query
from dbplugin.report.results import Results
from dbplugin.report.tables import answer_table, stale_notice, title_of

_HEAD = Html(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
)
_LEADING = ("spread", "periods", "centrality")


def page(results: Results, groups: Any = None) -> str:
    """`groups` gives each vertex's group: a file, a table of the graph's database, a frame or a dict."""
    record = results.record
    between = (
        None if groups is None else spread_by_group(results.question, read_groups(results.reader, groups))
    )
    sheet = Html(files(__package__).joinpath("page.css").read_text(encoding="utf-8"))
    head = tag("head", _HEAD, tag("title", f"{record.name}: temporal connectivity"), tag("style", sheet))
    with canvas.styled():
        sections = [_section(results, kind) for kind in _LEADING]
        if between is not None:
            title = "Who reaches whom, by group"
            sections.append(tag("section", tag("h2", title), by_group(record, between), id="groups"))
        # With no group to show, the front has said all that the bands would.
        said = _LEADING if results.has("pcc") and len(results.front) else (*_LEADING, "bands")
        sections += [_parameters(results), *(_section(results, kind) for kind in KINDS if kind not in said)]
    found = [tag("li", tag("b", claim), " ", detail) for claim, detail in findings(results, between)]
    opening = tag("section", tag("ul", *found), _terms(results), id="findings")
    body = tag("body", tag("main", _header(results), opening, *sections))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _header(results: Results) -> Html:
    lead = tag("p", f"{words.describe_graph(results.record)}.")
    return tag("header", tag("h1", results.record.name), lead, stale_notice(results))


def _terms(results: Results) -> Html:
    """The few words that the findings use, and what the steps are."""
    record = results.record
    rule = [f"crosses {'at most one edge' if record.strict else 'any number of edges'} in a step"]
    rule += ["goes on only once it has arrived"] * record.travels
    if record.max_wait is not None:
        rule.append(f"waits at most {words.span(record, record.max_wait)} between contacts")
    sentences = [
        "“It” is whatever contacts pass on: news, money, a germ, a traveller.",
        "A vertex reaches another, and the pair is joined, if a journey leads there.",
        f"A journey follows contacts forward in time{', each in its own direction' * record.directed};",
        f"it {words.listed(rule)}.",
        f"The graph runs from {words.when(record, 1)} to {words.when(record, record.steps)}.",
    ]
    if (step := record.timeline.describe(1)) != "1":
        sentences.append(f"A step lasts {step}{'' if dating.unit_of(record.timeline) else ' time units'}.")
    if record.duration > 1:
        sentences.append(f"Contacts were lengthened by {words.span(record, record.duration - 1)}.")
    if record.bad_rows:
        sentences.append(f"Left out as unreadable: {words.count(record.bad_rows, 'row')}.")
    return tag("p", " ".join(sentences + [dating.ASSUMED] * results.unit_assumed), class_="terms")


def _parameters(results: Results) -> Html:
    """A built-in parameter with no value, or a value of 0, gets a line and not a row."""
    parts, answers = [tag("h2", "Parameters"), _missing_notice(results, PARAMETERS)], results.answers
    blank = [name for name, answer in answers.items() if not answer.value and name in PARAMETERS]
    if len(blank) < len(answers):
        parts.append(answer_table(results, [name for name in answers if name not in blank]))
    alike: dict[tuple[int | None, bool], list[str]] = {}
    for name in blank:
        alike.setdefault((answers[name].value, bool(results.stale([name]))), []).append(name)
    for names in alike.values():
        record, answer = results.record_of(names[0]), answers[names[0]]
        titles = ", ".join(title_of(results, name) for name in names)
        why = f" {words.meaning(record, answer)} {words.evidence(record, answer)}"
        parts.append(tag("p", tag("b", f"{titles}: {value_text(answer)}."), why))
    for name in results.refused:
        why = " It has no method for journeys with travel times or a waiting limit."
        parts.append(tag("p", tag("b", f"{words.TITLES[name]}: not computed."), why))
    if words.lacks_a_value(answers):
        parts.append(_prose(words.advice(results.record)))
    return tag("section", *parts, _query(results, "parameters") if answers else "", id="parameters")


def _section(results: Results, name: str) -> Html:
    kind = KINDS[name]
    stale = [tag("span", "stale", class_="stale")] if results.stale(kind.drawn_from(results)) else []
    parts = [tag("h2", kind.title, *stale), _missing_notice(results, () if kind.computes else kind.reads)]
    drawn = False
    if kind.can_draw(results):
        chart = kind.chart(results)
        parts.append(_prose(chart.caption))
        if chart.figure and chart.telling:
            svg, drawn = canvas.to_svg(chart.figure, name), True
            parts.append(tag("figure", svg, role="img", **{"aria-label": kind.title}))
        parts.append(chart.table)
        if not (kind.computes and results.missing(kind.reads)):
            parts.append(_query(results, name))
    return tag("section", *parts, id=name, class_="drawn" if drawn else "brief")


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
