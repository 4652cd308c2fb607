"""The options of `load`, `run` and `derive`."""

from dbplugin.cli.options import option_group

SOURCE = option_group(
    "Source",
    ("--table T", str, "Read a table or view of DB."),
    ("--query Q", str, "Read the rows of a query on DB."),
    ("--label L", str, "Neo4j: the label of your nodes."),
    ("--key P", str, "Neo4j: the property that identifies them."),
    ("--rel R", str, "Neo4j: the type of the relationships to read."),
    ("--src C", str, "The column of the first vertex: a name, or a position from 1."),
    ("--dst C", str, "The column of the second vertex."),
    ("--time C", str, "The column of the time."),
    ("--end C", str, "The column of the last time at which a contact is present."),
    ("--append", bool, "Add the rows to an existing graph."),
) + option_group(
    "Messy files",
    ("--time-format F", str, "How times are written, such as %d/%m/%Y."),
    ("--time-from-name", bool, "One file for each snapshot, with the time in its name."),
    ("--time-in-name REGEX", str, "The same, and the part of the name that is the time."),
    ("--skip-bad-rows", bool, "Load the rest, and keep bad rows for inspection."),
    ("--encoding E", str, "Such as cp1252."),
    ("--separator S", str, "One character, tab or space."),
    ("--header/--no-header", bool, "Whether the first row names the columns."),
    ("--comments CHARS", str, "The characters that start a comment, or none."),
    ("--decimal D", str, "point or comma."),
    ("--sheet S", str, "The sheet of an xlsx file."),
)
CHOICES = option_group(
    "The graph",
    ("--directed/--undirected", bool, "Whether an edge leads only from src to dst. Undirected by default."),
    (
        "--strict/--no-strict",
        bool,
        "Whether a journey crosses at most one edge a step. Non-strict by default.",
    ),
    ("--step W", str, "The width of a step: a number in the time's own unit, or 20s, 5m, 1h, 1d, 1w."),
    ("--time-unit U", str, "What a numeric time counts: s, ms, us or ns."),
    ("--duration D", int, "Each contact lasts D steps."),
    ("--from T", str, "The time at which step 1 starts."),
    ("--to T", str, "A time in the last step."),
    ("--vertices FILE", str, "Exactly these vertices, one on each line."),
    ("--replace", bool, "Replace a graph of this name."),
)
