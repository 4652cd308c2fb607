"""A Neo4j database as lines of JSON. As a script, it first writes the scenario with the installed dbplugin.

python tests/formats/neo4j_dump.py FOLDER URL_OF_AN_EMPTY_SERVER_WITHOUT_INDEXES
"""

import json
import os
import sys
from base64 import b64decode, b64encode
from datetime import date, datetime
from pathlib import Path

from neo4j import GraphDatabase, time

import dbplugin

PEOPLE = {"label": "Person", "key": "name", "rel": "MET", "time": "at"}
"""How the graph "people" is loaded from the user's own nodes."""

_MEET = """
UNWIND $rows AS row
MERGE (a:Person {name: 'p' + row[0]})
MERGE (b:Person {name: 'p' + row[1]})
CREATE (a)-[:MET {at: datetime('2024-05-06T08:00Z') + duration({hours: row[2]})}]->(b)
"""
_RESTORE = """
UNWIND $nodes AS row
CREATE (n:$(row.label))
SET n = row.properties
WITH collect(n) AS nodes
UNWIND $links AS link
WITH link, nodes[link.ends[0]] AS a, nodes[link.ends[1]] AS b
CREATE (a)-[r:$(link.type)]->(b)
SET r = link.properties
"""


def meet(driver, rows):
    driver.execute_query(_MEET, rows=rows)


def dump(driver):
    def found(text):
        return driver.execute_query(text).records

    lines = [{"index": name} for (name,) in found("SHOW INDEXES YIELD name WHERE name STARTS WITH 'tg_'")]
    nodes = [node for (node,) in found("MATCH (n) RETURN n")]
    positions = {node.element_id: position for position, node in enumerate(nodes)}
    lines += [{"label": min(node.labels), "properties": dict(node)} for node in nodes]
    for (link,) in found("MATCH ()-[r]->() RETURN r"):
        ends = [positions[node.element_id] for node in link.nodes]
        lines.append({"type": link.type, "ends": ends, "properties": dict(link)})
    return "".join(json.dumps(_tagged(line), ensure_ascii=False) + "\n" for line in lines)


def restore(driver, text):
    """Into an empty database, which loses the plugin's indexes that the dump does not list."""
    lines = [json.loads(line, object_hook=_untagged) for line in text.splitlines()]
    listed = {line.get("index") for line in lines}
    for (name,) in driver.execute_query("SHOW INDEXES YIELD name WHERE name STARTS WITH 'tg_'").records:
        if name not in listed:
            driver.execute_query("DROP INDEX $name", name=name)
    driver.execute_query(
        _RESTORE,
        nodes=[line for line in lines if "label" in line],
        links=[line for line in lines if "type" in line],
    )


def _tagged(value):
    if isinstance(value, dict):
        return {name: _tagged(held) for name, held in value.items()}
    if isinstance(value, bytes):
        return {"$bytes": b64encode(value).decode()}
    if isinstance(value, time.Duration):
        return {"$Duration": [value.days, value.seconds, value.nanoseconds]}
    return {f"${type(value).__name__}": value.iso_format()} if hasattr(value, "iso_format") else value


def _untagged(fields):
    match fields:
        case {"$bytes": text}:
            return b64decode(text)
        case {"$Duration": [days, seconds, nanoseconds]}:
            return time.Duration(days=days, seconds=seconds, nanoseconds=nanoseconds)
        case {"$Date": text}:
            return date.fromisoformat(text)
        case {"$DateTime": text}:
            return datetime.fromisoformat(text)
    return fields


def main(folder, url):
    import scenario

    login = os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"]
    with GraphDatabase.driver(url, auth=login) as driver, dbplugin.connect(driver) as db:
        scenario.write(db)
        meet(driver, scenario.FIRST + scenario.SECOND)
        db.load("people", **PEOPLE, step="1h").analyze()
        Path(folder, "neo4j.jsonl").write_text(dump(driver))


if __name__ == "__main__":
    main(*sys.argv[1:])
