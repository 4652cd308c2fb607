"""Answers as small HTML tables, for notebooks."""

from typing import TYPE_CHECKING

from dbplugin.model import words
from dbplugin.model.markup import Html, table, tag
from dbplugin.model.timeline import python_rows

if TYPE_CHECKING:
    from dbplugin.model.answers import Analysis, Answer

_FRONT_SHOWN = 10


def answers_html(*answers: "Answer") -> Html:
    rows = [
        [words.TITLES.get(one.parameter, one.parameter), value_text(one), _witness(one), _method(one)]
        for one in answers
    ]
    return table(["Parameter", "Value", "Fails", "Method"], rows, numbers=["Value"])


def analysis_html(analysis: "Analysis") -> Html:
    parts = [tag("p", "Stored for ", tag("b", analysis.graph))]
    if analysis.parameters:
        parts.append(answers_html(*analysis.parameters.values()))
    remarks = []
    if analysis.reachable_pairs is not None:
        remarks.append(f"Ordered pairs joined by a journey: {analysis.reachable_pairs:,}.")
    if analysis.closure_rows is not None:
        remarks.append(f"The closure has {words.count(analysis.closure_rows, 'row')}.")
    if analysis.tables:
        remarks.append(f"In .tables: {', '.join(analysis.tables)}.")
    remarks += [f"Skipped {name}: {reason}." for name, reason in analysis.skipped.items()]
    parts += [tag("p", remark) for remark in remarks]
    if analysis.pccs is not None:
        front = analysis.pccs.filter(analysis.pccs["dominant"])
        shown = f"; these are the {_FRONT_SHOWN} largest" * (len(front) > _FRONT_SHOWN)
        parts.append(tag("p", f"The front has {words.count(len(front), 'persistent component')}{shown}."))
        columns = ["pcc", "size", "length", "first_step", "first_time"]
        rows = [[str(pcc[column]) for column in columns] for pcc in python_rows(front[:_FRONT_SHOWN])]
        parts += [table(columns, rows, numbers=columns)] * bool(rows)
    return tag("div", *parts)


def value_text(answer: "Answer") -> str:
    return "none" if answer.value is None else f"{answer.value:,}"


def _witness(answer: "Answer") -> str:
    witness = answer.witness
    if witness is None:
        return ""
    pair = "" if witness.src is None else f"for {witness.src} and {witness.dst} "
    return f"{pair}in {words.period(witness.first_step, witness.last_step)}"


def _method(answer: "Answer") -> str:
    if not answer.tests:
        return answer.method
    compositions = words.count(answer.compositions, "composition")
    return f"{answer.method}: {compositions}, {words.count(answer.tests, 'test')}"
