"""What a study hands back."""

import json
import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from studies.inputs.case.case import Case
from studies.inputs.errors import ResultWarning
from studies.outputs.folder import csv_bytes, write_folder
from studies.outputs.report.story import Story

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Figures = dict[str, "Figure"]


class Gallery(Figures):
    """Figures by name. In a notebook it shows them all."""

    def _repr_html_(self) -> str:
        from studies.outputs.figures import style
        from studies.outputs.report import html

        return html.figures_cell({name: style.for_screen(one) for name, one in self.items()})


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`summary` is what summary.json holds; `tables` and `figures` are by their files' names.

    `story`, `draw` and `files` are for coverlife's own code, and may change in any release.
    """

    case: Case | None
    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    story: Story
    draw: Callable[[], Figures]
    files: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for warning in self.warnings:
            warnings.warn(warning, ResultWarning, stacklevel=4)

    @property
    def warnings(self) -> list[str]:
        return list(self.summary["warnings"])

    @cached_property
    def figures(self) -> Figures:
        """matplotlib figures, drawn when first asked for."""
        from studies.outputs.figures import style

        with style.applied():
            return Gallery(self.draw())

    def save(self, folder: str | os.PathLike[str], report: bool = True) -> Path:
        """Write the output folder, whole or not at all. Without `report`, no figures either."""
        files = {"summary.json": self.to_json().encode()}
        files |= {f"{name}.csv": csv_bytes(table) for name, table in self.tables.items()}
        files |= {name: content() for name, content in self.files.items()}
        if self.case:
            files |= self.case.checked.stored()
        if report:
            from studies.outputs.figures import style
            from studies.outputs.report import html

            svgs = {}
            for name, figure in self.figures.items():
                svgs[name], files[f"{name}.png"] = style.export(figure)
                files[f"{name}.svg"] = svgs[name]
            files["report.html"] = html.render(self.story, svgs, self.summary).encode()
        return write_folder(Path(folder), self.summary["study"], files)

    def to_json(self) -> str:
        """The text of summary.json."""
        return json.dumps(self.summary, indent=2, allow_nan=False) + "\n"

    def __repr__(self) -> str:
        return "\n".join([self.story.title, *self.story.findings])

    def _repr_html_(self) -> str:
        from studies.outputs.report import html

        return html.result_cell(self.story, self.summary, self.tables)
