"""The query behind each figure, in the language of the graph's database."""

from dbplugin.adapter import offered
from dbplugin.model.record import GraphRecord


def query(engine: str, record: GraphRecord, name: str) -> str | None:
    """None for an engine whose adapter offers no such queries."""
    texts = (report_query(engine, record, name) for report_query in offered("report_query"))
    return next(filter(None, texts), None)
