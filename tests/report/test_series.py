import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.model.profile import Profile
from dbplugin.report.series import edge_counts, envelope
from tests.brute import networks


@given(st.lists(st.integers(0, 3), min_size=1, max_size=30), st.integers(1, 8), st.booleans())
def test_envelope_equals_that_of_the_expanded_steps(lengths, most_bins, zero_is_none):
    binned = envelope(
        Profile.of_lengths(1, np.array(lengths)), zero_is_none=zero_is_none, most_bins=most_bins
    )
    assert len(binned.mean) <= most_bins
    assert (binned.bounds[0], binned.bounds[-1]) == (1, len(lengths) + 1)
    for start, stop, *found in zip(binned.bounds, binned.bounds[1:], *binned[1:], strict=False):
        values = [value for value in lengths[start - 1 : stop - 1] if value or not zero_is_none] or [np.nan]
        np.testing.assert_allclose(found, [min(values), np.mean(values), max(values)])


@given(networks())
def test_edge_counts_are_of_distinct_edges(network):
    arcs = [len(network.union(step, step)) for step in range(1, network.steps + 1)]
    counts = edge_counts(network.contacts()).lengths()
    assert (counts * (1 if network.directed else 2)).tolist() == arcs
