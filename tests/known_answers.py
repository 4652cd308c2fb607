"""The real networks' known answers, and the same facts read from a database."""

import json

import dbplugin
from dbplugin.stored import read_answers
from tests.stored import read_table

CASES = range(8)


def case(shared_data, number, file="expected.jsonl"):
    return json.loads((shared_data / file).read_text().splitlines()[number])


def check_stored(target, name, expected):
    with dbplugin.connect(target, read_only=True) as db:
        reader = db.graph(name)._stored.current()
        closure, pccs = (read_table(reader.adapter, reader.record, table) for table in ("closure", "pcc"))
        front = pccs.filter(pccs["dominant"]).sort_by("pcc").to_pylist()
        sums = {
            f"sum_{column}": closure[column].to_numpy().sum() for column in ("arrival_step", "departure_step")
        }
        closure_facts = {"rows": closure.num_rows, **sums}
        found = {
            "vertices": reader.record.vertices,
            "steps": reader.record.steps,
            "parameters": {name: answer.value for name, answer in read_answers(reader).items()},
            "closure": {fact: closure_facts[fact] for fact in expected["closure"]},
            "maximal_pccs": pccs.num_rows,
            "front_size_first_last": [[row["size"], row["first_step"], row["last_step"]] for row in front],
        }
    facts = expected.keys() - {"file", "options"}
    assert {fact: found[fact] for fact in facts} == {fact: expected[fact] for fact in facts}
