"""Element matrices of a reference mesh, taken once from scikit-fem and rescaled for each sample.

With linear elements and lumped mass the discrete problem is a network. A *part* is the share of
a node's volume that lies in one zone; a *link* joins two nodes through one zone; a *face node*
is open to the outside. Each zone is of one material at any time.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from skfem import Basis, BilinearForm

from fem import lumping
from fem.arrays import Array, Index, Mask
from fem.sparsity import sparsity


class Pattern(NamedTuple):
    """What all samples share. Part i belongs to node i; further parts follow, in their nodes' order.
    The last five fields are a `Sparsity`."""

    is_chain: bool
    """Whether link i joins node i to the next, as in a slab."""
    part_node: Index
    part_zone: Index
    link_zone: Index
    first_link: Index
    """Links are sorted by their earlier node; this is where each node's begin."""
    face_node: Index
    face_links: Index
    """Rows of (link, place in `face_node`, node at the other end)."""
    column: Index
    row: Index
    link_entry: Index
    runs: Index
    first_run: Index


class Sizes(NamedTuple):
    """What differs between samples, each as [sample, item]."""

    volume: Array
    conductance: Array
    area: Array


class Surface(NamedTuple):
    """Where each sample ends. See `fem.surface`."""

    absent: Mask
    """The zones outside the member, as [sample, zone]."""
    skin: Mask
    """The zones between the surface and the nodes at which the surface value holds."""
    open: Mask
    """Those nodes, as [sample, face node]."""


@dataclass(frozen=True)
class Grid:
    """A reference mesh mapped to each sample of a batch."""

    reference: "Reference"
    points: Array
    """[sample, axis, node]"""
    steel: Index
    """The nodes on the steel, as [sample, place, node]. Place 0 is all of the steel."""
    cuts: tuple[Mask, ...]
    """For each repair, the zones that it replaces, as [sample, zone]."""
    response: Array
    """The shortest distance over which a change reaches the steel: at first exposure (row 0) and
    after each cut, as [1 + cut, sample]. It sets the size of the first time steps."""
    radius: Array | None = None
    """Of a round section, whose axes are the distance around its surface and the depth."""
    halved: bool = False
    """Whether a corner is solved on one side of its diagonal only."""
    surfaces: tuple[Surface | None, ...] = ()
    """At first, and after each cut that moves it, as [1 + cut]. Empty where the member is the whole
    mesh, and its skin has no zones."""


class Reference:
    """A mesh whose subdomains are the zones, and whose boundary `exposed` takes in chloride.

    Its elements are unit lines, or halves of unit squares. A sample stretches them along the axes,
    so triangles keep their right angle and no conductance is ever negative.
    """

    def __init__(self, mesh: Any) -> None:
        self.mesh = mesh
        self.zone = np.empty(mesh.nelements, dtype=np.int64)
        for number, elements in enumerate(mesh.subdomains.values()):
            self.zone[elements] = number
        basis = Basis(mesh, mesh.elem())
        corners = np.asarray(mesh.t, dtype=np.int64)
        order = mesh.p[:, corners].argsort(axis=1)[:, [0, -1]]
        self._ends = np.take_along_axis(corners[None], order, axis=1)  # [axis, end, element]

        parts, part_of = _parts(corners, self.zone)
        self._volume = _gather(part_of, lumping.element_volumes(basis).T, len(parts))

        first, second = np.array(list(combinations(range(len(corners)), 2))).T
        ends = np.sort([corners[first], corners[second]], axis=0)
        keys = np.stack([*ends, np.broadcast_to(self.zone, ends[0].shape)], axis=-1)
        links, link_of = unique_rows(keys.reshape(-1, 3))
        conductances = []
        for axis in range(mesh.dim()):
            form = BilinearForm(lambda u, v, _, axis=axis: u.grad[axis] * v.grad[axis])
            local = form.elemental(basis).tolocal()[:, first, second]
            conductances.append(_gather(link_of.reshape(len(first), -1), -local.T, len(links)))
        totals = np.sum([matrix.sum(axis=1) for matrix in conductances], axis=0)
        conducts = np.flatnonzero(totals > 1e-9)  # a hypotenuse does not
        self._conductances = [matrix[conducts] for matrix in conductances]

        self._facets = np.asarray(mesh.facets[:, mesh.boundaries["exposed"]], dtype=np.int64)
        face_node, facet_place = np.unique(self._facets, return_inverse=True)
        shares = np.full(self._facets.shape, 1 / len(self._facets))
        self._area = _gather(facet_place.reshape(shares.shape), shares, len(face_node))
        self.pattern = _pattern(parts, links[conducts], face_node, mesh.nvertices)

    def sizes(self, points: Array, radius: Array | None = None) -> Sizes:
        """Volumes, conductances and areas when the nodes move to `points`; see `Grid`."""
        nodes = np.ascontiguousarray(points.transpose(1, 2, 0))
        stretch = [
            line[high] - line[low] for line, (low, high) in zip(nodes, self._ends, strict=True)
        ]
        facets = np.ones((self._facets.shape[1], len(points)))
        if len(nodes) == 2:
            facets = abs(nodes[:, self._facets[1]] - nodes[:, self._facets[0]]).sum(axis=0)
        if radius is not None:
            stretch[0] *= 1 - nodes[1][self._ends[1]].mean(axis=0) / radius
            facets *= 1 - nodes[1][self._facets[0]] / radius
        size = np.prod(stretch, axis=0)
        conductance = sum(
            matrix @ (size / length**2)
            for matrix, length in zip(self._conductances, stretch, strict=True)
        )
        columns = (self._volume @ size, conductance, self._area @ facets)
        return Sizes(*(np.ascontiguousarray(np.transpose(values)) for values in columns))


def _gather(target: Index, weights: Array, count: int) -> Any:
    """The matrix that sums weighted values of elements into items; both are [slot, element]."""
    source = np.broadcast_to(np.arange(target.shape[1]), target.shape)
    shape = (count, target.shape[1])
    return csr_array((weights.ravel(), (target.ravel(), source.ravel())), shape=shape)


def _parts(corners: Index, zone: Index) -> tuple[Index, Index]:
    """Rows of (node, zone), and the row of each corner of each element."""
    keys = np.stack([corners, np.broadcast_to(zone, corners.shape)], axis=-1).reshape(-1, 2)
    parts, part_of = unique_rows(keys)
    further = np.r_[False, parts[1:, 0] == parts[:-1, 0]]
    order = np.argsort(further, kind="stable")
    return parts[order], np.argsort(order)[part_of].reshape(corners.shape)


def _pattern(parts: Index, links: Index, face_node: Index, nodes: int) -> Pattern:
    low, high, zone = links.T
    place = np.full(nodes, -1)
    place[face_node] = np.arange(len(face_node))
    here, there = links[:, :2].ravel(), links[:, 1::-1].ravel()
    face_links = np.column_stack([np.arange(len(here)) // 2, place[here], there])[place[here] >= 0]
    fields = (
        *parts.T,
        zone,
        low.searchsorted(np.arange(nodes + 1)),
        face_node,
        face_links,
        *sparsity(low, high, nodes),
    )
    arrays = (np.ascontiguousarray(field, dtype=np.int64) for field in fields)
    return Pattern(len(links) < nodes, *arrays)


def unique_rows(rows: Index) -> tuple[Index, Index]:
    """In rising order, and the number that each of `rows` has among them. None is negative."""
    shape = tuple(rows.max(axis=0) + 1)
    keys, number = np.unique(np.ravel_multi_index(tuple(rows.T), shape), return_inverse=True)
    return np.column_stack(np.unravel_index(keys, shape)), number
