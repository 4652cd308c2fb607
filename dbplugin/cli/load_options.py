"""The options of `load`, `run` and `derive`, the common ones first."""

from dbplugin.cli.options import option_group

_SOURCE = option_group(
    "Source",
    ("--src C", str, "The column of the first vertex: a name, or a position from 1."),
    ("--dst C", str, "The column of the second vertex."),
    ("--time C", str, "The column of the time, or its parts: year,month,day."),
    ("--table T", str, "Read a table or view of DB."),
    ("--query Q", str, "Read the rows of a query on DB."),
    ("--append", bool, "Add the rows to an existing graph."),
)
_GRAPH = option_group(
    "The graph",
    ("--directed/--undirected", bool, "Whether an edge leads only from src to dst. Default: no."),
    ("--strict/--no-strict", bool, "Whether a journey crosses at most one edge a step. Default: no."),
    ("--step W", str, "The width of a step: a number, or 20s, 5m, 1h, 1d, 1w, 1mo, 1y."),
    ("--max-wait W", str, "The longest wait between two hops: steps, 48h or none."),
    ("--where EXPR", str, "Only the rows for which this SQL holds: amount > 1000."),
    ("--keep C,...", str, "Store these columns with each contact."),
    ("--vertices FILE", str, "Exactly these vertices, one on each line."),
    ("--replace", bool, "Replace a graph of this name."),
) + option_group(
    "Time",
    ("--from T", str, "The time at which step 1 starts."),
    ("--to T", str, "A time in the last step."),
    ("--timezone Z", str, "The zone of local times and of days, such as Europe/Paris."),
    ("--time-unit U", str, "What a numeric time counts: s, ms, us, ns or excel."),
)
_TAKING_TIME = "Contacts that take time"
_DURATION_AND_ARRIVAL = option_group(
    _TAKING_TIME,
    ("--duration D", int, "Each contact lasts D steps."),
    ("--arrival C", str, "The column of the time at which a trip arrives."),
)
_LASTING = option_group(
    _TAKING_TIME,
    ("--end C", str, "The column of the last time at which a contact is present."),
    ("--length C", str, "The column of each contact's length."),
    ("--action C", str, "The column that says whether a link goes up or down."),
)
_MESSY = option_group(
    "Messy files",
    ("--skip-bad-rows", bool, "Load the rest, and keep bad rows for inspection."),
    ("--time-format F", str, "How times are written, such as %d/%m/%Y."),
    ("--time-from-name", bool, "One file for each snapshot, with the time in its name."),
    ("--time-in-name REGEX", str, "The same, and the part of the name that is the time."),
    ("--missing ID,...", str, "Ids that stand for an empty cell, such as NA,-1."),
    ("--bipartite", bool, "The two columns have separate ids, written COLUMN:id."),
    ("--encoding E", str, "Such as cp1252."),
    ("--separator S", str, "One character, tab or space."),
    ("--header/--no-header", bool, "Whether the first row names the columns."),
    ("--comments CHARS", str, "The characters that start a comment, or none."),
    ("--decimal D", str, "point or comma."),
    ("--sheet S", str, "The sheet of an xlsx file."),
)
_NODES = option_group(
    "Neo4j",
    ("--rel R", str, "The type of the relationships to read."),
    ("--label L", list[str], "The label of your nodes. Repeat it for several."),
    ("--key P", list[str], "The property that identifies them: one, or one for each label."),
)
_ATTACH = option_group(
    "Neo4j", ("--attach/--no-attach", bool, "Whether answers attach to your own nodes. Default: yes.")
)
_NULL_MODELS = option_group(
    "Null models",
    ("--shuffle KIND", str, "Permute at random: times, timelines or gaps."),
    ("--seed N", int, "The same seed gives the same shuffle (default 0)."),
)

LOADING = _SOURCE + _GRAPH + _LASTING + _DURATION_AND_ARRIVAL + _MESSY + _NODES + _ATTACH
DERIVING = _GRAPH + _DURATION_AND_ARRIVAL + _NULL_MODELS + _ATTACH
