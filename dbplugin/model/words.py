"""Answers in plain words, for the summary, the report and notebooks."""

from typing import TYPE_CHECKING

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


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def span(record: GraphRecord, length: int) -> str:
    """A number of steps, and the real time that they take unless that says nothing more."""
    timeline = record.timeline
    real = timeline.describe(length)
    if real == str(length):
        return count(length, "step")
    return f"{count(length, 'step')} ({real}{'' if timeline.is_calendar or timeline.unit else ' time units'})"


def period(first_step: int, last_step: int) -> str:
    return f"step {first_step:,}" if first_step == last_step else f"steps {first_step:,}–{last_step:,}"


def describe_graph(record: GraphRecord) -> str:
    rule = f"{'' if record.directed else 'un'}directed, {'' if record.strict else 'non-'}strict"
    sizes = (
        count(record.vertices, "vertex", "vertices"),
        count(record.contacts, "contact"),
        span(record, record.steps),
    )
    return f"{', '.join(sizes)}; {rule}"


def meaning(record: GraphRecord, answer: "Answer") -> str:
    """What the value says about the network."""
    name, value = answer.parameter, answer.value
    connected = "strongly connected" if record.directed else "connected"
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
        return (
            f"Everyone has reached everyone by step {value:,}, which starts at {record.timeline.time(value)}."
        )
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
    src, dst, during = (
        _quoted(answer.witness.src),
        _quoted(answer.witness.dst),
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
    # Rounded down, so that a near miss never reads as 100%.
    percent = reachable_pairs * 1000 // pairs / 10
    return f"{reachable_pairs:,} of {pairs:,} ordered pairs ({percent:g}%) are joined by a journey."


def advice(record: GraphRecord) -> str:
    """What to try on a graph that is not temporally connected."""
    options = ["--vertices (leave out those who rarely appear)", "--duration (contacts last longer)"]
    options.append("a wider --step")
    options += ["--no-strict"] * record.strict + ["--undirected"] * record.directed
    choices = f"{', '.join(options[:-1])} or {options[-1]}"
    return f"The reach view shows who is cut off. To get a value, derive a graph with {choices}."


def _during(record: GraphRecord, witness: "Witness") -> str:
    if (witness.first_step, witness.last_step) == (1, record.steps):
        return "at any time"
    return f"in {period(witness.first_step, witness.last_step)}"


def _quoted(vertex: object) -> str:
    return f'"{vertex}"' if isinstance(vertex, str) else str(vertex)
