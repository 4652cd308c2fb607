"""Two things that `--append` does as asked, but that its user may not have meant."""

from dbplugin.ingest.pipeline.appending import Target
from dbplugin.ingest.pipeline.comparing import compare
from dbplugin.ingest.pipeline.contact_rows import ContactRows, stored_rows
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.model.record import GraphRecord
from dbplugin.model.words import count


def of_repeated_rows(target: Target, rows: ContactRows, *, same_source: bool) -> list[str]:
    """Equal rows can be real, so a few from another source are let pass. Later ones are not even compared."""
    record, history = target.record, LoadHistory.of(target.record)
    # In a log of links, a row that comes again changes nothing.
    if rows.down is not None or target.first_step_of(rows, rows.contacts) > (
        record.steps if same_source else 1
    ):
        return []
    given = int(rows.contacts.sum())
    repeated = given - int(compare(stored_rows(target.adapter, record), rows, history).new.sum())
    if repeated == 0 or not (same_source or 2 * repeated > min(given, record.contacts)):
        return []
    return [
        f'graph "{record.name}" had {repeated:,} of these {count(given, "row")} already, and now holds '
        f"{'it' if repeated == 1 else 'them'} twice; load with --replace to undo that, and use "
        "watch --rounds 1 to add only what is new in a source"
    ]


def of_another_source(before: GraphRecord, after: GraphRecord) -> list[str]:
    old, new = LoadHistory.of(before), LoadHistory.of(after)
    if old.address is None or new.covers(old.address):
        return []
    return [
        f'watch now follows {new.source_name} for graph "{after.name}", and no longer {old.source_name}; '
        "to follow that again, load it with --replace"
    ]
