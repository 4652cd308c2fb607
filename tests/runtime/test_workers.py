import pytest

from dbplugin import InputError
from dbplugin.runtime.workers import Workers, parse_memory


def test_results_come_in_order_with_a_bounded_number_in_flight():
    started, workers = [], Workers(2)
    for done, result in enumerate(
        workers.map(lambda log, item: log.append(item) or -item, started, range(50), "")
    ):
        assert result == -done
        assert len(started) <= done + 1 + 2 * workers.count


@pytest.mark.parametrize(
    ("text", "size"), [("512MB", 512 * 10**6), ("2 GiB", 2**31), ("1.5g", 15 * 10**8), (2**20, 2**20)]
)
def test_memory_sizes(text, size):
    assert parse_memory(text) == size


@pytest.mark.parametrize("text", ["lots", "-1GB", "512"])
def test_what_is_no_budget_is_refused(text):
    with pytest.raises(InputError, match="512MB"):
        parse_memory(text)
