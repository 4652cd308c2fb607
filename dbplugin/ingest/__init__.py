"""The one path from a user's rows to a stored graph: read, check, place in steps, write once."""

from dbplugin.ingest.expressions import matching
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.appending import Target
from dbplugin.ingest.pipeline.deriving import derive
from dbplugin.ingest.pipeline.following import catch_up, fingerprint
from dbplugin.ingest.pipeline.loading import load
from dbplugin.ingest.values.time_arguments import step_at, steps_in, wait_in_steps

__all__ = [
    "LoadOptions",
    "Target",
    "catch_up",
    "derive",
    "fingerprint",
    "load",
    "matching",
    "step_at",
    "steps_in",
    "wait_in_steps",
]
