-- The functions of `dbplugin.register`. They are temporary macros, so nothing reaches the file.
-- Each casts its arguments for a Python function, which takes any vertex id as its text.

-- name: registered
SELECT 1 FROM duckdb_functions()
WHERE database_name = 'temp' AND starts_with(function_name, 'tg_') AND contains(macro_definition, 'dbplugin_');

-- name: parameter
CREATE TEMPORARY MACRO IF NOT EXISTS <<macro>>
    (graph) AS
        <<solve>>(current_database(), CAST(graph AS VARCHAR), <<parameter>>, 1, <<open_end>>),
    (graph, first_step, last_step) AS
        <<solve>>(
            current_database(), CAST(graph AS VARCHAR), <<parameter>>,
            CAST(first_step AS BIGINT), CAST(last_step AS BIGINT)
        );

-- name: journeys
CREATE TEMPORARY MACRO IF NOT EXISTS tg_earliest_arrival(
    graph, src, dst, first_step := 1, last_step := <<open_end>>
) AS <<arrival>>(
    current_database(), CAST(graph AS VARCHAR), CAST(src AS VARCHAR), CAST(dst AS VARCHAR),
    CAST(first_step AS BIGINT), CAST(last_step AS BIGINT)
);

CREATE TEMPORARY MACRO IF NOT EXISTS tg_latest_departure(
    graph, src, dst, last_step := <<open_end>>
) AS <<departure>>(
    current_database(), CAST(graph AS VARCHAR), CAST(dst AS VARCHAR), CAST(src AS VARCHAR),
    1, CAST(last_step AS BIGINT)
);
