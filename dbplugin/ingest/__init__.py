"""The one path from a user's rows to a stored graph: read, check, place in steps, write once."""

from dbplugin.ingest.following import catch_up, fingerprint
from dbplugin.ingest.loading import derive, load
from dbplugin.ingest.moments import step_at
from dbplugin.ingest.options import LoadOptions

__all__ = ["LoadOptions", "catch_up", "derive", "fingerprint", "load", "step_at"]
