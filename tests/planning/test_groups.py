import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from engine.network.groups import connected


@pytest.mark.parametrize("links", [0, 50, 150, 200, 600])
def test_groups_are_the_connected_components(links):
    one, other = np.random.default_rng(links).integers(300, size=(2, links))
    _, groups = connected_components(coo_array((np.ones(links), (one, other)), shape=(300, 300)), directed=False)
    assert connected(300, one, other).tolist() == np.unique(groups, return_index=True)[1][groups].tolist()
