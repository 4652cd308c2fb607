"""The profile of a built-in parameter by its sweep, going on from the stored one where that is possible."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from dbplugin.analysis.reachability import PREDECESSORS, Reachability
from dbplugin.analysis.scope import Scope
from dbplugin.analysis.state import State, States
from dbplugin.model.contacts import ContactArrays, Contacts
from dbplugin.model.profile import Profile
from dbplugin.model.tables import schema
from dbplugin.parameters.builtin import BuiltIn, OfEdges
from dbplugin.stored import Edition, read_table


class Swept(NamedTuple):
    profile: Profile
    summarised: Contacts | None = None
    """Contacts that stand in for the whole lifetime, in windows that end at `since` or later."""
    since: int = 0


def sweep(scope: Scope, states: States, parameter: BuiltIn, reachability: Reachability) -> Swept:
    if scope.vertex_count == 1:
        return Swept(Profile.constant(*scope.steps, 1, slope=parameter.goal == "max"))
    if isinstance(parameter, OfEdges):
        return _sweep_edges(scope, states, parameter)
    return Swept(_sweep_journeys(scope, states, parameter, reachability))


def _sweep_edges(scope: Scope, states: States, parameter: OfEdges) -> Swept:
    """The state is a summary of the history, itself a list of contacts."""
    state = states.load(parameter.name)
    contacts = _after_summary(scope, state) if state else scope.contacts()
    if not state:
        scope.check_cost(parameter.name, parameter.sweep_seconds(contacts))
    if states.keeps(0):
        states.save(parameter.name, parameter.summary(contacts)._asdict())
    if not state:
        return Swept(parameter.sweep(contacts, scope.workers))
    fresh = parameter.sweep(contacts, scope.workers, state.step)
    # A new vertex or footprint edge makes every earlier window fail, even the one that ends at `state.step`.
    earlier = stored_profile(scope.edition, parameter.name)
    grown = (
        len(state.moved) < scope.vertex_count if parameter.goal == "max" else not fresh.length_at(state.step)
    )
    earlier = Profile.constant(1, state.step, 0) if grown else earlier
    return Swept(earlier.then(fresh, state.step + 1), contacts, state.step)


def _after_summary(scope: Scope, state: State) -> Contacts:
    summary = state.arrays | {end: state.moved[state.arrays[end]] for end in ("src", "dst")}
    new = scope.contacts(state.step + 1)
    arrays = ContactArrays._make(
        np.append(summary[name], added) for name, added in new.arrays._asdict().items()
    )
    return Contacts.of(scope.vertex_count, new.rule, 1, scope.last_step, arrays)


def _sweep_journeys(scope: Scope, states: States, parameter: BuiltIn, reachability: Reachability) -> Profile:
    """The best window never starts earlier than it did, so the stored profile is all the state there is."""
    if reachability.found.unmet:
        states.note_like(parameter.name, PREDECESSORS)
        return Profile.constant(*scope.steps, 0)
    through = min(states.unchanged_through(parameter.name), scope.last_step - 1)
    earlier = stored_profile(scope.edition, parameter.name) if through else None
    start = earlier and earlier.start_at(through)
    contacts = scope.contacts(start)
    scope.check_cost(parameter.name, parameter.sweep_seconds(contacts) / scope.workers.count)
    fresh = parameter.sweep(contacts, scope.workers)
    if not (earlier and start):
        states.note_recomputed(parameter.name, "no window had passed before the steps that changed")
        return fresh
    states.note_resumed(parameter.name, start)
    if scope.edition.record.results[parameter.name].vertices < scope.vertex_count:
        earlier = Profile.constant(1, through, 0)
    return earlier.then(fresh, through + 1)


def stored_profile(edition: Edition, name: str) -> Profile:
    runs = read_table(edition.adapter, edition.record, "profile", name).sort_by("first_step")
    first, value, slope = (
        runs[column].fill_null(0).to_numpy() for column in ("first_step", "value", "slope")
    )
    return Profile(first, value, slope, runs["last_step"][-1].as_py())


def profile_runs(edition: Edition, name: str, profile: Profile, maximising: bool) -> pa.Table:
    value = pa.array(profile.value, mask=None if maximising else profile.value == 0)
    columns = [pa.repeat(name, len(value)), profile.first, profile.last, value, profile.slope]
    return pa.table(columns, schema(edition.record, "profile"))
