from datetime import UTC, datetime

import pyarrow as pa
import pytest

from dbplugin.errors import InputError
from dbplugin.ingest import matching

ROWS = pa.table(
    {
        "Amount": [5, 2000, None],
        "the kind": ["a", "b;c", "A"],
        "name": ["X", "y", "z"],
        "at": [datetime(2024, 1, 1, hour, tzinfo=UTC) for hour in (0, 12, 23)],
    }
)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("amount > 1000", [False, True, False]),
        ("NOT AMOUNT > 1000 -- a comment", [True, False, False]),
        ("amount IS NULL OR \"the kind\" = 'b;c'", [False, True, True]),
        ("name.lower() IN ('x', 'z')", [True, False, True]),
        ("len(list_filter([1, 9], lambda x: x > amount)) = 1", [True, False, False]),
        ('hour("at") >= 12', [False, True, True]),
        ("true", [True, True, True]),
        ("NULL", [False, False, False]),
    ],
)
def test_rows_that_match(expression, expected):
    assert matching(ROWS, expression).tolist() == expected


def test_times_are_local_to_the_zone():
    assert matching(ROWS, 'day("at") = 2', "Europe/Paris").tolist() == [False, False, True]
    assert matching(ROWS, 'day("at") = 2').tolist() == [False, False, False]


def test_order_is_kept_in_a_large_table():
    numbers = pa.table({"n": range(300_000)})
    assert matching(numbers, "n % 100000 = 7").nonzero()[0].tolist() == [7, 100_007, 200_007]
    assert matching(numbers.slice(0, 0), "n > 1").tolist() == []


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("amont > 1", 'names "amont", which is no column; the columns are "Amount", "the kind"'),
        ('name = "X"', "single quotes"),
        ("amount >", "is not SQL"),
        ("true) OR (true", "is not SQL"),
        ("true; SELECT 1", "not one expression"),
        ("true; DROP TABLE x", "not one expression"),
        ("true FROM 'rows.csv'", "not one expression"),
        ("true UNION SELECT false", "not one expression"),
        ("true LIMIT 1", "not one expression"),
        ("true, false", "not one expression"),
        ("amount IN (SELECT 1)", "subquery"),
        ("amount > avg(amount) OVER ()", "window"),
        ("max(amount) > 1", "aggregate"),
        ("unnest([true, false])", "UNNEST"),
        ("random() < 0.5", "random()"),
        ('"at" < now()', "now()"),
        ('"at" < current_date', "no column"),
        ("current_setting('threads') > 1", "current_setting()"),
        ("amount", "not a condition"),
        ("name > 5", '"name" holds text'),
        ("name::int > 5", '"name" holds text'),
        ("nosuch(amount)", "nosuch"),
        (" ", "not an SQL expression"),
    ],
)
def test_refusals_are_one_line(expression, cause):
    with pytest.raises(InputError) as caught:
        matching(ROWS, expression)
    message = str(caught.value)
    assert cause in message
    assert message.startswith(f'--where "{expression.strip()}"')
    assert "\n" not in message
