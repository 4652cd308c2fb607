import gzip

import pytest

from tests.command import dbplugin
from tests.known_answers import CASES, case, check_stored


@pytest.mark.parametrize("number", CASES)
def test_known_answers(shared_data, new_target, number):
    expected, db = case(shared_data, number), new_target("duckdb")
    dbplugin("load", db, "g", shared_data / expected["file"], *expected["options"].split())
    dbplugin("analyze", db, "g", "--all-pccs")
    check_stored(db, "g", expected)


@pytest.mark.parametrize("number", range(4))
def test_known_answers_with_travel_times_and_waiting_limits(shared_data, new_target, number):
    expected, db = case(shared_data, number, "expected_rules.jsonl"), new_target("duckdb")
    dbplugin("load", db, "g", shared_data / expected["file"], *expected["options"].split())
    dbplugin("analyze", db, "g", "--only", "closure")
    check_stored(db, "g", expected)


@pytest.mark.parametrize(("number", "method"), [(1, "ladder"), (2, "ladder"), (1, "rows"), (3, "rows")])
def test_known_answers_by_the_other_methods(shared_data, new_target, number, method):
    expected, db = case(shared_data, number), new_target("duckdb")
    options = [*expected["options"].split(), "--method", method, "--all-pccs"]
    dbplugin("run", shared_data / expected["file"], "--db", db, "--graph", "g", *options)
    check_stored(db, "g", expected)


def append_in_ten_pieces(shared_data, db, expected, folder):
    _, header, *lines = gzip.decompress((shared_data / expected["file"]).read_bytes()).decode().splitlines()
    for piece in range(10):
        file = folder / f"piece{piece}.csv"
        file.write_text(
            "\n".join([header, *lines[piece * len(lines) // 10 : (piece + 1) * len(lines) // 10]])
        )
        dbplugin("load", db, "g", file, "--append", *expected["options"].split())
        dbplugin("analyze", db, "g", "--all-pccs")
    check_stored(db, "g", expected)


def test_the_radio_mesh_appended_in_ten_pieces(shared_data, target, tmp_path):
    append_in_ten_pieces(shared_data, target, case(shared_data, 2), tmp_path)


@pytest.mark.parametrize("number", [0, 1, 3])
def test_the_same_under_the_other_rules(shared_data, new_target, tmp_path, number):
    append_in_ten_pieces(shared_data, new_target("duckdb"), case(shared_data, number), tmp_path)
