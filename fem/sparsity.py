"""In which order a mesh's nodes are eliminated, and which entries the matrix gains on the way."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array, csgraph, diags_array
from scipy.sparse.linalg import splu

from fem.arrays import Index


class Sparsity(NamedTuple):
    """When its turn comes, node k is joined to the later nodes `row[column[k]:column[k + 1] - 2]`.
    A column's last two entries are its row sum and right-hand side, as if of two more nodes."""

    column: Index
    row: Index
    link_entry: Index
    """Each link's place in `row`."""
    runs: Index
    """Rows of (first, end, tail). The columns from `first` up to `end` all have an entry for one node,
    and after it the same `tail` of entries."""
    first_run: Index
    """The runs are sorted by that node; this is where each node's begin."""


def elimination_order(low: Index, high: Index, nodes: int) -> Index:
    """Each node's place, given the two ends of each link.

    An order of minimum degree keeps the columns short. Each node then comes just after those that it
    depends on, which makes runs long and keeps what is used together close in memory.
    """
    graph = coo_array((np.ones(len(low)), (low, high)), (nodes, nodes))
    matrix: Any = (diags_array(np.full(nodes, 20.0)) - graph - graph.T).tocsc()
    factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    place = factors.perm_c.astype(np.int64)
    ends = np.sort([place[low], place[high]], axis=0)
    later = _later(ends[0], ends[1], nodes)
    parents = [joined[0] if joined else nodes for joined in later]
    tree = coo_array((np.ones(nodes), (parents, np.arange(nodes))), (nodes + 1, nodes + 1))
    downwards = csgraph.depth_first_order(tree.tocsr(), nodes, return_predecessors=False)
    return np.argsort(downwards[:0:-1])[place]


def sparsity(low: Index, high: Index, nodes: int) -> Sparsity:
    """For links from `low` to later nodes."""
    later = _later(low, high, nodes)
    counts = np.array([len(joined) + 2 for joined in later])
    row = np.array([node for joined in later for node in (*joined, nodes, nodes + 1)])
    column, owner = np.r_[0, np.cumsum(counts)], np.repeat(np.arange(nodes), counts)
    link_entry = np.searchsorted(owner * (nodes + 2) + row, low * (nodes + 2) + high)

    numbers = np.arange(nodes)
    goes_on = (row[column[:-1]] == numbers + 1) & (counts == np.r_[counts[1:], 0] + 1)
    first = np.maximum.accumulate(np.where(np.r_[False, goes_on[:-1]], 0, numbers))
    ends = np.flatnonzero((row < nodes) & (~goes_on[owner] | (row == owner + 1)))
    ends = ends[np.argsort(row[ends], kind="stable")]
    last = owner[ends]
    runs = np.column_stack([first[last], last + 1, column[last + 1] - ends - 1])
    return Sparsity(column, row, link_entry, runs, row[ends].searchsorted(np.arange(nodes + 1)))


def _later(low: Index, high: Index, nodes: int) -> list[list[int]]:
    """For each node, in rising order, the later ones that it is joined to when its turn comes."""
    later: list[list[int]] = [[] for _ in range(nodes)]
    for here, there in zip(low.tolist(), high.tolist(), strict=True):
        later[here].append(there)
    for node in range(nodes):
        later[node] = joined = sorted(set(later[node]))
        if joined:
            later[joined[0]] += joined[1:]
    return later
