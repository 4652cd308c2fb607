"""Graphs and answers as small HTML tables, for the page and for notebooks. Nothing here needs matplotlib."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dbplugin.model import words
from dbplugin.model.answers import RESULTS, Analysis, Answer
from dbplugin.model.markup import Html, join, table, tag

if TYPE_CHECKING:
    from dbplugin.report.results import Results

_FRONT_SHOWN = 10


def answer_table(results: "Results") -> Html:
    rows = []
    for name, answer in results.answers.items():
        record = results.record_of(name)
        title = words.TITLES[name] + " (stale)" * bool(results.stale([name]))
        witness = tag("div", words.evidence(record, answer), class_="witness")
        rows.append([title, tag("b", _value(answer)), join(words.meaning(record, answer), witness)])
    return table(["Parameter", "Value", "What it means, and why it is not better"], rows, numbers=["Value"])


def stale_notice(results: "Results", names: Sequence[str]) -> Html:
    stale = results.stale(names)
    if not stale:
        return Html()
    text = f"Stale, as contacts were added since: {', '.join(stale)}. Run "
    return tag("p", text, tag("code", results.command(stale)), ".", class_="notice")


def unit_notice(results: "Results") -> Html:
    text = "The times have no stated unit. They look like seconds since 1970, and are shown as such, in UTC."
    return tag("p", text) if results.unit_assumed else Html()


def graph_html(results: "Results") -> Html:
    record = results.record
    parts = [tag("p", tag("b", record.name), f": {words.describe_graph(record)}."), unit_notice(results)]
    if results.answers:
        parts.append(answer_table(results))
    if missing := results.missing(RESULTS):
        parts.append(tag("p", f"Not stored: {', '.join(missing)}. Call ", tag("code", "analyze()"), "."))
    return tag("div", *parts, stale_notice(results, RESULTS))


def answers_html(*answers: Answer) -> Html:
    rows = [
        [words.TITLES.get(one.parameter, one.parameter), _value(one), _witness(one), _method(one)]
        for one in answers
    ]
    return table(["Parameter", "Value", "Fails", "Method"], rows, numbers=["Value"])


def analysis_html(analysis: Analysis) -> Html:
    parts = [tag("p", "Stored for ", tag("b", analysis.graph))]
    if analysis.parameters:
        parts.append(answers_html(*analysis.parameters.values()))
    remarks = []
    if analysis.reachable_pairs is not None:
        remarks.append(f"Ordered pairs joined by a journey: {analysis.reachable_pairs:,}.")
    if analysis.closure_rows is not None:
        remarks.append(f"The closure has {words.count(analysis.closure_rows, 'row')}.")
    remarks += [f"Skipped {name}: {reason}." for name, reason in analysis.skipped.items()]
    parts += [tag("p", remark) for remark in remarks]
    if analysis.pccs is not None:
        front = analysis.pccs.filter(analysis.pccs["dominant"])
        shown = f"; these are the {_FRONT_SHOWN} largest" * (len(front) > _FRONT_SHOWN)
        parts.append(tag("p", f"The front has {words.count(len(front), 'persistent component')}{shown}."))
        columns = ["pcc", "size", "length", "first_step", "first_time"]
        rows = [[str(pcc[column]) for column in columns] for pcc in front[:_FRONT_SHOWN].to_pylist()]
        parts += [table(columns, rows, numbers=columns)] * bool(rows)
    return tag("div", *parts)


def _value(answer: Answer) -> str:
    return "none" if answer.value is None else f"{answer.value:,}"


def _witness(answer: Answer) -> str:
    witness = answer.witness
    if witness is None:
        return ""
    pair = "" if witness.src is None else f"for {witness.src} and {witness.dst} "
    return f"{pair}in {words.period(witness.first_step, witness.last_step)}"


def _method(answer: Answer) -> str:
    if not answer.tests:
        return answer.method
    compositions = words.count(answer.compositions, "composition")
    return f"{answer.method}: {compositions}, {words.count(answer.tests, 'test')}"
