"""Answers in plain words, for the summary, the report and notebooks."""

from collections.abc import Mapping
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from dbplugin.model.dating import dated, moment, start_text, step_seconds, unit_of
from dbplugin.model.record import GraphRecord

if TYPE_CHECKING:
    from dbplugin.model.answers import Answer, Witness

TITLES = {
    "interval_connectivity": "Interval connectivity",
    "footprint_bound": "Footprint bound",
    "temporal_diameter": "Temporal diameter",
    "round_trip_diameter": "Round-trip diameter",
    "connected_at": "Connected at",
}
_UNIT_SECONDS = {
    "year": 31_557_600,
    "day": 86_400,
    "hour": 3_600,
    "minute": 60,
    "second": 1,
    "millisecond": 1e-3,
    "microsecond": 1e-6,
    "nanosecond": 1e-9,
}
_NO_LENGTH = "At no length does every window pass its test."


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: list[str], last: str = "and") -> str:
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def quoted(vertex: object) -> str:
    return f'"{vertex}"' if isinstance(vertex, str) else str(vertex)


def rounded_down(number: Fraction, digits: int) -> Decimal:
    return Context(digits, ROUND_FLOOR).divide(number.numerator, number.denominator)


def share(part: int, whole: int) -> Decimal:
    """To three digits. It is rounded down, so that a near miss never reads as all."""
    return rounded_down(Fraction(part, whole), 3)


def percent(fraction: Decimal | Fraction | float) -> str:
    return f"{rounded_down(Fraction(str(fraction)) * 100, 6).normalize():f}%"


def percent_of(part: int, whole: int) -> str:
    return percent(share(part, whole))


def two_digits(amount: float) -> str:
    """Or more, where they come before the point."""
    return f"{amount:,.0f}" if amount >= 10 else f"{Decimal(f'{amount:.2g}'):f}"


def span(record: GraphRecord, length: int) -> str:
    """A number of steps, and the real time that they take unless that says nothing more."""
    timeline = dated(record).timeline
    real = timeline.describe(length)
    if real == str(length):
        return count(length, "step")
    return f"{count(length, 'step')} ({real}{'' if unit_of(timeline) else ' time units'})"


def roughly(record: GraphRecord, length: int) -> str:
    """Only the real time, in one unit, such as "2.4 hours"."""
    timeline = dated(record).timeline
    if timeline.months:
        return count(length * timeline.months, "month")
    seconds = length * (step_seconds(timeline) or 0)
    for unit, size in _UNIT_SECONDS.items():
        if seconds >= 0.995 * size:
            amount = two_digits(seconds / size)
            return f"{amount} {unit}{'s' * (amount != '1')}"
    return span(record, length)


def when(record: GraphRecord, step: int) -> str:
    """A step, and when it starts unless that says nothing more."""
    timeline = dated(record).timeline
    start = start_text(timeline, step)
    if start == str(step):
        return f"step {step:,}"
    return f"step {step:,} ({'' if timeline.is_calendar or moment(timeline, step) else 'time '}{start})"


def period(first_step: int, last_step: int) -> str:
    return f"step {first_step:,}" if first_step == last_step else f"steps {first_step:,}–{last_step:,}"


def describe_graph(record: GraphRecord) -> str:
    rule = [f"{'' if record.directed else 'un'}directed", f"{'' if record.strict else 'non-'}strict"]
    rule += ["travel times"] * record.travels
    if record.max_wait is not None:
        rule.append(f"waits of at most {span(record, record.max_wait)}")
    sizes = (
        count(record.vertices, "vertex", "vertices"),
        count(record.contacts, "contact"),
        span(record, record.steps),
    )
    return f"{', '.join(sizes)}; {', '.join(rule)}"


def meaning(record: GraphRecord, answer: "Answer") -> str:
    """What the value says about the network."""
    name, value = answer.parameter, answer.value
    connected = "strongly connected" if record.directed else "connected"
    if name not in TITLES:
        return f"Every window of {span(record, value)} passes its test." if value else _NO_LENGTH
    if value is None:
        return (
            "Some vertices cannot go and come back."
            if name == "round_trip_diameter"
            else "Not everyone reaches everyone."
        )
    if name == "interval_connectivity":
        if value == 0:
            return f"At some step the network is not {connected}."
        return f"Over any {span(record, value)}, the edges that stay up keep the network {connected}."
    if name == "connected_at":
        start = start_text(dated(record).timeline, value)
        return f"Everyone has reached everyone by step {value:,}, which starts at {start}."
    claim = {
        "footprint_bound": "every edge that ever appears is seen",
        "temporal_diameter": "everyone can reach everyone",
        "round_trip_diameter": "everyone can reach everyone and hear back",
    }
    return f"Within any {span(record, value)}, {claim[name]}."


def evidence(record: GraphRecord, answer: "Answer") -> str:
    """The witness as a sentence; empty if there is none."""
    if answer.witness is None:
        return ""
    if answer.parameter not in TITLES:
        return f"Its test fails in {period(answer.witness.first_step, answer.witness.last_step)}."
    src, dst, during = (
        quoted(answer.witness.src),
        quoted(answer.witness.dst),
        _during(record, answer.witness),
    )
    if answer.parameter == "interval_connectivity":
        lasting = "" if answer.value == 0 else " of lasting edges"
        return f"No path{lasting} leads from {src} to {dst} {during}."
    if answer.parameter == "footprint_bound":
        return f"The edge {src} {'→' if record.directed else '–'} {dst} is absent {during}."
    if answer.parameter == "round_trip_diameter":
        return f"No journey goes from {src} to {dst} and back {during}."
    return f"{src} never reaches {dst}." if answer.value is None else f"{src} cannot reach {dst} {during}."


def share_of_pairs(record: GraphRecord, reachable_pairs: int) -> str:
    pairs = record.vertices * (record.vertices - 1)
    if reachable_pairs == pairs:
        return f"All {pairs:,} ordered pairs are joined by a journey."
    joined = percent_of(reachable_pairs, pairs)
    return f"{reachable_pairs:,} of {pairs:,} ordered pairs ({joined}) are joined by a journey."


def coverage(record: GraphRecord, coverage: float, diameter: int | None, connected_at: int | None) -> str:
    """A row of the coverage view as a sentence."""
    pairs = f"{percent(coverage)} of pairs"
    if diameter is None or connected_at is None:
        return f"Fewer than {pairs} are ever joined."
    return f"{pairs} are joined by {when(record, connected_at)}, and within any {span(record, diameter)}."


def highest_coverage(record: GraphRecord, reachable_pairs: int) -> str:
    """A window can join no more pairs than the whole lifetime does."""
    if reachable_pairs == 0:
        return "No coverage has a value."
    highest = f"{share(reachable_pairs, record.vertices * (record.vertices - 1)).normalize():f}"
    return f"The highest coverage that has a value is {highest}; analyze --coverage {highest} gives it."


def lacks_a_value(answers: Mapping[str, "Answer"]) -> bool:
    """Whether a built-in parameter has none, as the graph is not temporally connected."""
    return any(answer.value is None for name, answer in answers.items() if name in TITLES)


def advice(record: GraphRecord) -> str:
    """What to try on a graph that is not temporally connected."""
    options = ["--vertices (leave out those who rarely appear)", "--duration (contacts last longer)"]
    options.append("a wider --step")
    options += ["--no-strict"] * record.strict + ["--undirected"] * record.directed
    if record.travels:
        del options[1]
    options += ["a longer --max-wait"] * (record.max_wait is not None)
    return (
        f"The reach view shows who is cut off. To get a value, derive a graph with {listed(options, 'or')}."
    )


def _during(record: GraphRecord, witness: "Witness") -> str:
    if (witness.first_step, witness.last_step) == (1, record.steps):
        return "at any time"
    return f"in {period(witness.first_step, witness.last_step)}"
