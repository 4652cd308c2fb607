#!/bin/sh
# A made-up school week: load it, analyze it, and join the answers to an ordinary table.
set -eu
show() {
    printf '\n$ dbplugin'
    for word in "$@"; do
        case $word in *" "*) printf ' "%s"' "$word" ;; *) printf ' %s' "$word" ;; esac
    done
    printf '\n'
    dbplugin "$@"
}

show load demo.duckdb school examples/contacts.csv --step 1h --strict --replace
show analyze demo.duckdb school
show query demo.duckdb "CREATE OR REPLACE TABLE pupils AS FROM 'examples/pupils.csv'"
show query demo.duckdb "
    SELECT p.class, count(*) AS reached, max(c.arrival_time) AS all_by
    FROM tg.school_closure c JOIN pupils p ON p.pupil = c.dst
    WHERE c.src = 101 GROUP BY p.class ORDER BY p.class"
