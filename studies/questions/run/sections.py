"""Chloride over a two-dimensional section: contour plots, and files for ParaView."""

import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fem.arrays import Array, Index
from fem.reference import unique_rows
from fem.section.shape import Section
from fem.section.unfolding import Unfolded, unfold
from repair.snapshot import Snapshot
from repair.works import Rebuild
from studies.inputs.display import Display
from studies.questions.run.answer import Answer
from studies.questions.run.profiles import Profiles
from studies.solving.evaluation import Evaluation

if TYPE_CHECKING:
    from matplotlib.collections import Collection
    from matplotlib.figure import Figure

LEVELS = 12
FINEST_DETAIL = 1000
"""Contours keep their shape to a ninth of one of so many parts of a panel's height."""


def unfolded(shot: Snapshot) -> Unfolded:
    assert isinstance(shot.stage.member.shape, Section)
    return unfold(shot.stage.member.shape, shot.stage.cuts, shot.grid)


def files(answer: Answer) -> dict[str, Callable[[], bytes]]:
    """For each section, a VTU file for each snapshot, and the PVD file that makes them a series."""
    series: dict[str, Callable[[], bytes]] = {}
    for number, found in enumerate(answer.profiles.values(), start=1):
        if not found.is_section:
            continue
        rows = []
        for order, (_, shot) in enumerate(found.snapshots, start=1):
            name = f"section-{number}-{order}.vtu"
            series[name] = partial(_vtu, shot)
            rows.append(f'<DataSet timestep="{shot.time + order * 1e-6:.6f}" file="{name}"/>\n')
        index = f'<VTKFile type="Collection"><Collection>\n{"".join(rows)}</Collection></VTKFile>\n'
        series[f"section-{number}.pvd"] = index.encode
    return series


def _vtu(shot: Snapshot) -> bytes:
    import meshio

    whole = unfolded(shot)
    cuts = {
        f"cut_{k}": [mask[0, whole.zone].astype(np.uint8)]
        for k, mask in enumerate(shot.grid.cuts, 1)
    }
    mesh = meshio.Mesh(
        np.pad(whole.points.T * 1000, [(0, 0), (0, 1)]).astype(np.float32),
        [("triangle", whole.triangles.astype(np.int32))],
        point_data={"chloride_kg_m3": shot.chloride[whole.node]},
        cell_data=cuts,
    )
    with tempfile.TemporaryDirectory() as folder:
        mesh.write(path := Path(folder, "section.vtu"))
        return path.read_bytes()


def contours(one: Evaluation, found: Profiles, display: Display) -> "Figure":
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.lines import Line2D
    from matplotlib.patheffects import withStroke
    from matplotlib.ticker import MaxNLocator
    from matplotlib.tri import Triangulation

    from studies.outputs.figures import style

    meshes = {id(shot.grid): shot for _, shot in found.snapshots}
    wholes = {key: unfolded(shot) for key, shot in meshes.items()}
    outlines = {key: _outlines(shot) for key, shot in meshes.items()}
    views = {key: _view(shot, wholes[key]) for key, shot in meshes.items()}
    aspect = max(height / width for width, height in views.values())
    count, length, shown = len(found.snapshots), display.system.length, display.chloride.of
    columns = 3 if count in (3, 5, 6) and aspect > 0.6 else 2
    figure, panels = style.panels(count, min(6.0 / columns * aspect, 2.4) + 0.65, columns)
    levels = MaxNLocator(LEVELS).tick_values(0, shown(float(one.history.highest[0])))
    # Every line is darker than the darkest shade, and has a white rim besides.
    shades = LinearSegmentedColormap.from_list("chloride", ["#f7fbff", "#b3d3e8", "#4f9bcb"])
    rim: list[Any] = [withStroke(linewidth=2.6, foreground="white")]
    looks: Mapping[str, dict[str, Any]] = {
        "Steel": {"color": style.INK, "linewidth": 1.3},
        "Repair or zone": {"color": "#8a5a00", "linewidth": 1.3},
    }
    for axes, (moment, shot) in zip(panels, found.snapshots, strict=True):
        whole, lines, height = (
            wholes[key := id(shot.grid)],
            outlines[key],
            display.system.millimetres.of(views[key][1]),
        )
        points, threshold = length.of(whole.points), shown(float(shot.stage.member.threshold))
        copies, top = np.split(points.T, len(points.T) // len(shot.chloride)), points[1].max()
        mesh = Triangulation(copies[0][:, 0], copies[0][:, 1], shot.grid.reference.mesh.t.T)
        values = np.clip(shown(shot.chloride), 0, levels[-1])
        filled = axes.tricontourf(mesh, values, levels, cmap=shades)
        filled.set(edgecolor="face", linewidth=0.3)  # it closes the seams
        _repeat(filled, copies, height)
        if values.min() < threshold < values.max():
            front = axes.tricontour(mesh, values, [threshold], colors=[style.LIMIT], linewidths=1.2)
            front.set_path_effects(rim)
            _repeat(front, copies, height)
        for name, edges in lines.items():
            ends = np.pad(np.array(copies)[:, edges], [(0, 0), (0, 0), (0, 1), (0, 0)])
            ends[:, :, 2] = np.nan
            for look in ({"color": "white", "linewidth": 2.6}, looks[name]):
                axes.plot(*ends.reshape(-1, 2).T, zorder=3, solid_capstyle="butt", **look)
        axes.set(title=moment.capitalize(), aspect=1, xlabel=length.name)
        axes.set(xlim=(points[0].min(), points[0].max()), ylim=(top - height, top))
        axes.grid(False)
    figure.colorbar(
        filled, ax=panels, label=display.chloride_label, location="top", shrink=0.5, aspect=30
    )
    figure.set_figheight(figure.get_figheight() + 0.6)
    for axes in panels:
        axes.set_anchor("C")  # the colour bar pulls it aside
    keys = {name: Line2D([], [], **looks[name]) for name, edges in lines.items() if len(edges)}
    keys["Threshold"] = Line2D([], [], color=style.LIMIT, linewidth=1.2)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def _repeat(contours: "Collection", copies: list[Array], height: float) -> None:
    """From the first copy of the solved part to all, each of which is its image under a turn, a
    reflection or a shift."""
    from matplotlib.path import Path as Line
    from matplotlib.transforms import Affine2D

    known, scale = np.c_[copies[0], np.ones(len(copies[0]))], FINEST_DETAIL / height
    images = np.linalg.lstsq(known, np.hstack(copies))[0].reshape(3, -1, 2).swapaxes(0, 1)
    whole = []
    for line in contours.get_paths():
        plain = line.cleaned(Affine2D().scale(scale), simplify=True)
        codes = np.asarray(plain.codes)[:-1]  # the last one only marks the end
        corners = np.c_[np.asarray(plain.vertices)[:-1] / scale, np.ones(len(codes))]
        whole.append(Line((corners @ images).reshape(-1, 2), np.tile(codes, len(copies))))
    contours.set_paths(whole)


def _view(shot: Snapshot, whole: Unfolded) -> tuple[float, float]:
    """The width and the height that are shown, in mm. Of a sector, that is its outer end."""
    shape, (width, height) = shot.stage.member.shape, np.ptp(whole.points * 1000, axis=1).tolist()
    if isinstance(shape, Section) and shape.outline == "circle" and width < 0.9 * height:
        height = min(height, max(0.7 * width, 3000 * float(shape.back)))
    return width, height


def _outlines(shot: Snapshot) -> dict[str, Index]:
    """The solved part's edges, as [edge, end], along the steel and between unlike parts."""
    triangles, zone = shot.grid.reference.mesh.t.T, shot.grid.reference.zone
    edges = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2), axis=2)
    unique, number = unique_rows(edges.reshape(-1, 2))
    stage = shot.stage
    own = range(len(stage.strategy.works), len(stage.works) - bool(stage.strategy.patch))
    shown = [
        mask
        for mask, (number, work) in zip(shot.grid.cuts, stage.cutting.items(), strict=True)
        if isinstance(work, Rebuild) and (number in own or number in shot.done)
    ]
    interface = np.zeros(len(unique), dtype=bool)
    for mask in shown:
        inside: Array = np.repeat(mask[0, zone], 3).astype(float)
        interface |= (np.bincount(number, inside) == 1) & (np.bincount(number) == 2)
    steel = np.isin(np.arange(len(shot.chloride)), shot.grid.steel[0, 0])
    solid = np.bincount(number, np.repeat(steel[triangles].all(axis=1), 3))
    on_steel = steel[unique].all(axis=1) & (solid < np.bincount(number))
    return {"Repair or zone": unique[interface], "Steel": unique[on_steel]}
