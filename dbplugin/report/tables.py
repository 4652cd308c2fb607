"""Graphs and answers as small HTML tables, for the page and for notebooks. Nothing here needs matplotlib."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from dbplugin.model import dating, words
from dbplugin.model.markup import Html, join, table, tag
from dbplugin.model.notebook import value_text
from dbplugin.results import RESULTS
from dbplugin.results.result import always

if TYPE_CHECKING:
    from dbplugin.report.results import Results


def title_of(results: "Results", parameter: str) -> str:
    return words.TITLES.get(parameter, parameter) + " (stale)" * bool(results.stale([parameter]))


def answer_table(results: "Results", names: Iterable[str]) -> Html:
    rows = []
    for name in names:
        record, answer = results.record_of(name), results.answers[name]
        title = title_of(results, name)
        witness = tag("div", words.evidence(record, answer), class_="witness")
        rows.append([title, tag("b", value_text(answer)), join(words.meaning(record, answer), witness)])
    return table(["Parameter", "Value", "What it means, and why it is not better"], rows, numbers=["Value"])


def stale_notice(results: "Results") -> Html:
    stale = results.stale(dict.fromkeys([*RESULTS, *results.record.shown_results]))
    if not stale:
        return Html()
    text = f"Stale, as contacts were added since: {', '.join(stale)}. Run "
    return tag("p", text, tag("code", results.command(stale)), ".", class_="notice")


def graph_html(results: "Results") -> Html:
    record = results.record
    parts = [tag("p", tag("b", record.name), f": {words.describe_graph(record)}.")]
    parts += [tag("p", dating.ASSUMED)] * results.unit_assumed
    if results.answers:
        parts.append(answer_table(results, results.answers))
    if missing := results.missing(name for name, result in RESULTS.items() if result.unasked is always):
        parts.append(tag("p", f"Not stored: {', '.join(missing)}. Call ", tag("code", "analyze()"), "."))
    return tag("div", *parts, stale_notice(results))
