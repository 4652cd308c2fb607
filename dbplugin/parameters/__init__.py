"""The four parameters of the framework, a module each."""

from dbplugin.errors import InputError
from dbplugin.model.contacts import Rule
from dbplugin.parameters.builtin import BuiltIn
from dbplugin.parameters.footprint_bound import FootprintBound
from dbplugin.parameters.interval_connectivity import IntervalConnectivity
from dbplugin.parameters.round_trip_diameter import RoundTripDiameter
from dbplugin.parameters.temporal_diameter import TemporalDiameter

_KINDS: list[type[BuiltIn]] = [IntervalConnectivity, FootprintBound, TemporalDiameter, RoundTripDiameter]


def built_in(name: str, vertex_count: int, rule: Rule) -> BuiltIn:
    for kind in _KINDS:
        if kind.name == name:
            return kind(vertex_count, rule)
    names = ", ".join(kind.name for kind in _KINDS)
    raise InputError(f"{name!r} is not a parameter with a hierarchy; pass one of {names}, or a Parameter")
