"""The kinds of figure, and what each one needs."""

from collections.abc import Callable
from typing import NamedTuple

from matplotlib.figure import Figure

from dbplugin.analysis.bound_parameter import BoundParameter
from dbplugin.analysis.question import Question
from dbplugin.errors import InputError
from dbplugin.hierarchy.parameter import Parameter
from dbplugin.model.answers import PROFILED
from dbplugin.report import canvas
from dbplugin.report.activity import activity
from dbplugin.report.bands import bands
from dbplugin.report.centrality import centrality
from dbplugin.report.chart import Chart
from dbplugin.report.front import front
from dbplugin.report.ladder import ladder_figure
from dbplugin.report.periods import periods
from dbplugin.report.profiles import profiles
from dbplugin.report.reach import reach
from dbplugin.report.results import Results
from dbplugin.report.spread import spread
from dbplugin.runtime.progress import log


class Kind(NamedTuple):
    title: str
    chart: Callable[[Results], Chart]
    reads: tuple[str, ...]
    """The stored results that it draws. Any one of them is enough."""
    computes: bool = False
    """Whether it does without them, from the contacts."""

    def drawn_from(self, results: Results) -> list[str]:
        """Those of them that are stored. The profiles include the user's own."""
        return list(results.profiles if self.chart is profiles else filter(results.has, self.reads))

    def can_draw(self, results: Results) -> bool:
        return self.computes or bool(self.drawn_from(results))


KINDS = {
    "spread": Kind("How fast it spreads", spread, ("coverage",), computes=True),
    "periods": Kind("When it spreads", periods, ("periods",), computes=True),
    "centrality": Kind("Top spreaders and brokers", centrality, ("centrality",)),
    "activity": Kind("Activity", activity, (), computes=True),
    "profiles": Kind("Stability and diameters over time", profiles, PROFILED),
    "front": Kind("Groups that stay connected", front, ("pcc",)),
    "bands": Kind("Who is in them, and when", bands, ("pcc",)),
    "reach": Kind("Reach", reach, ("reach",)),
}


def figure(question: Question, kind: str, parameter: str | Parameter | None) -> Figure:
    if kind not in (*KINDS, "ladder"):
        raise InputError(f'there is no figure "{kind}"; choose from {", ".join(sorted(KINDS))}, ladder')
    if kind == "ladder":
        if parameter is None:
            raise InputError(
                'the ladder walks for one parameter; name it, as in figure("ladder", "temporal_diameter")'
            )
        with canvas.styled():
            return ladder_figure(BoundParameter(question, parameter))
    results, chosen = Results(question.reader, question.workers), KINDS[kind]
    if parameter is not None or question.step_count < results.record.steps:
        raise InputError(
            f'the figure "{kind}" shows the whole graph; only "ladder" takes a parameter and a window'
        )
    if not chosen.can_draw(results):
        raise InputError(
            f'the figure "{kind}" draws a result that is not stored; '
            f'call analyze("{",".join(chosen.reads)}") first, with force=True if it was skipped'
        )
    if stale := results.stale(chosen.drawn_from(results)):
        log.warning("contacts were added since %s was computed; call analyze() to catch up", ", ".join(stale))
    with canvas.styled():
        chart = chosen.chart(results)
        return chart.figure or canvas.blank(chart.caption)
