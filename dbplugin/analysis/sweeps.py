"""The profile of a built-in parameter by its sweep, going on from the stored one where that is possible."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from dbplugin.analysis.question import Question
from dbplugin.analysis.reachability import Reachability
from dbplugin.analysis.state import State, States
from dbplugin.model.contacts import NO_LIMIT, ContactArrays, Contacts
from dbplugin.model.profile import Profile
from dbplugin.model.record import PREDECESSORS
from dbplugin.model.tables import PROFILE
from dbplugin.parameters.builtin import BuiltIn, OfEdges
from dbplugin.stored import GraphReader, read_table


class Swept(NamedTuple):
    profile: Profile
    summarised: Contacts | None = None
    """Contacts that stand in for the whole lifetime, in windows that end at `since` or later."""
    since: int = 0


def sweep(question: Question, states: States, parameter: BuiltIn, reachability: Reachability) -> Swept:
    if question.vertex_count == 1:
        return Swept(Profile.constant(*question.steps, 1, slope=parameter.goal == "max"))
    if isinstance(parameter, OfEdges):
        return _sweep_edges(question, states, parameter)
    return Swept(_sweep_journeys(question, states, parameter, reachability))


def _sweep_edges(question: Question, states: States, parameter: OfEdges) -> Swept:
    """The state is a summary of the history, itself a list of contacts."""
    state = states.load(parameter.name)
    contacts = _after_summary(question, state) if state else question.contacts()
    if not state:
        question.check_cost(parameter.name, parameter.sweep_seconds(contacts, question.workers))
    if states.keeps(0):
        states.save(parameter.name, parameter.summary(contacts)._asdict())
    if not state:
        return Swept(parameter.sweep(contacts, question.workers))
    fresh = parameter.sweep(contacts, question.workers, state.step)
    # A new vertex or footprint edge makes every earlier window fail, even the one that ends at `state.step`.
    earlier = stored_profile(question.reader, parameter.name)
    grown = (
        len(state.moved) < question.vertex_count
        if parameter.goal == "max"
        else not fresh.length_at(state.step)
    )
    earlier = Profile.constant(1, state.step, 0) if grown else earlier
    return Swept(earlier.then(fresh, state.step + 1), contacts, state.step)


def _after_summary(question: Question, state: State) -> Contacts:
    summary = state.arrays | {end: state.moved[state.arrays[end]] for end in ("src", "dst")}
    new = question.contacts(state.step + 1)
    arrays = ContactArrays._make(
        np.append(summary[name], added) for name, added in new.arrays._asdict().items()
    )
    return Contacts.of(question.vertex_count, new.rule, 1, question.last_step, arrays)


def _sweep_journeys(
    question: Question, states: States, parameter: BuiltIn, reachability: Reachability
) -> Profile:
    """The best window never starts earlier than it did, so the stored profile is all the state there is."""
    if reachability.found.unmet:
        states.note_like(parameter.name, PREDECESSORS)
        return Profile.constant(*question.steps, 0)
    through = min(states.unchanged_through(parameter.name), question.last_step - 1)
    earlier = stored_profile(question.reader, parameter.name) if through else None
    start, reason = (
        earlier and earlier.start_at(through),
        "no window had passed before the steps that changed",
    )
    grown = bool(start) and question.reader.record.results[parameter.name].vertices < question.vertex_count
    if grown and question.reader.rule.max_wait != NO_LIMIT:
        # Only a journey that left earlier may be at the right place in time to meet a new vertex.
        start, reason = None, "under a waiting limit, new vertices can need windows that start earlier"
    contacts = question.contacts(start)
    question.check_cost(parameter.name, parameter.sweep_seconds(contacts, question.workers))
    fresh = parameter.sweep(contacts, question.workers)
    if not (earlier and start):
        states.note_recomputed(parameter.name, reason)
        return fresh
    states.note_resumed(parameter.name, start)
    return (Profile.constant(1, through, 0) if grown else earlier).then(fresh, through + 1)


def stored_profile(reader: GraphReader, name: str) -> Profile:
    runs = read_table(reader.adapter, reader.record, PROFILE, name).sort_by("first_step")
    first, value, slope = (
        runs[column].fill_null(0).to_numpy() for column in ("first_step", "value", "slope")
    )
    return Profile(first, value, slope, runs["last_step"][-1].as_py())


def profile_runs(reader: GraphReader, name: str, profile: Profile, maximising: bool) -> pa.Table:
    value = pa.array(profile.value, mask=None if maximising else profile.value == 0)
    columns = [pa.repeat(name, len(value)), profile.first, profile.last, value, profile.slope]
    return pa.table(columns, PROFILE.schema(reader.record))
