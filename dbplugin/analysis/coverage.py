"""How many pairs the windows of a stored graph join, for the parameters that take a coverage."""

from functools import cached_property

from dbplugin.analysis.question import Question
from dbplugin.model.profile import Optimum
from dbplugin.parameters import coverage
from dbplugin.parameters.coverage import Joined


def joined_pairs(question: Question) -> Joined:
    """The ordered pairs that are joined by each step, from the question's first."""
    question.check_cost("counting the pairs joined", joined_seconds(question))
    return coverage.joined(question.contacts(), question.workers)


def joined_seconds(question: Question) -> float:
    return coverage.joined_seconds(question.contacts()) / question.workers.count


class Coverages:
    """Answers for any number of pairs that a window needs. They share one count of the pairs joined."""

    def __init__(self, question: Question) -> None:
        self._question = question

    def connected_at(self, needed: int) -> int | None:
        return self._joined.step_with(needed)

    def diameter(self, needed: int) -> Optimum:
        question, connected_at = self._question, self.connected_at(needed)
        if connected_at is None:
            return Optimum(None, question.steps)
        question.check_cost("the temporal diameter with a coverage", self.diameter_seconds())
        return coverage.diameter(question.contacts(), needed, connected_at, question.workers)

    def diameter_seconds(self) -> float:
        return coverage.diameter_seconds(self._question.contacts()) / self._question.workers.count

    @cached_property
    def _joined(self) -> Joined:
        return joined_pairs(self._question)
