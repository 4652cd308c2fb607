from itertools import permutations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from dbplugin.report.ordering import arrange, bands


def band_count(holds):
    return int(holds[..., 0].sum() + (holds[..., 1:] & ~holds[..., :-1]).sum())


@given(arrays(bool, st.tuples(st.integers(1, 5), st.integers(1, 5)), fill=st.nothing()))
def test_no_order_has_fewer_bands(holds):
    order = arrange(holds)
    assert sorted(order) == list(range(holds.shape[1]))
    assert band_count(holds[:, order]) == min(band_count(holds[:, other]) for other in permutations(order))


def test_local_search_nears_the_fewest_bands_for_every_combination_of_eight_pccs():
    columns = np.random.default_rng(0).permutation(np.repeat(np.arange(1, 256), 3))
    holds = (columns >> np.arange(8)[:, None]) & 1 == 1
    order = arrange(holds)
    assert sorted(order) == list(range(len(columns)))
    # A Gray code is the best order: each of its 256 changes starts or ends one band.
    assert 128 <= band_count(holds[:, order]) <= 135


def test_bands_are_the_runs_of_members():
    starts, stops = bands(np.array([1, 1, 0, 1, 0, 0, 1], bool))
    assert list(zip(starts, stops, strict=True)) == [(0, 2), (3, 4), (6, 7)]
