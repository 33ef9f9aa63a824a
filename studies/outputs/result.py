"""What a study hands back."""

import json
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from studies.inputs.case.case import Case
from studies.inputs.errors import InputError, ResultWarning
from studies.outputs import forking
from studies.outputs.folder import FORMATS, chosen_formats, csv_bytes, write_folder
from studies.outputs.report.outline import outline
from studies.outputs.report.story import Story

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from studies.outputs.figures.export import Drawing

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

    `story`, `draw`, `files` and `contents` are for coverlife's own code, and may change in any release.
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

    def save(
        self, folder: str | os.PathLike[str], report: bool = True, formats: Iterable[str] | str = ()
    ) -> Path:
        """Write the output folder, whole or not at all. Without `report`, no figures either.

        `formats` may hold "docx" and "xlsx", which add report.docx and results.xlsx.
        """
        return write_folder(Path(folder), self.summary["study"], self.contents(report, formats))

    def contents(self, report: bool, formats: Iterable[str] | str) -> dict[str, bytes]:
        """What `save` writes, by the files' names."""
        wanted = chosen_formats(formats)
        files = {"summary.json": self.to_json().encode()}
        files |= {f"{name}.csv": csv_bytes(table) for name, table in self.tables.items()}
        wanted |= {"html"} if report else set()
        drawings, further = self._made(drawn=bool(wanted - {"xlsx"}))
        files |= further | (self.case.checked.stored() if self.case else {})
        return files | self._reports(wanted, drawings)

    def report(self, form: str = "html") -> bytes:
        """The content of one of the files that `save` writes: "html", "docx" or "xlsx"."""
        wanted = chosen_formats([form])
        if len(wanted) != 1:
            raise InputError("form", f'"{form}" is not one. Choose from: {", ".join(FORMATS)}.')
        return self._reports(wanted, self._made(drawn=wanted != {"xlsx"})[0])[FORMATS[wanted.pop()]]

    def _made(self, drawn: bool) -> tuple[dict[str, "Drawing"], dict[str, bytes]]:
        """The figures if they are to be `drawn`, and the further files."""
        makers: list[Callable[[], Any]] = []
        if drawn:
            from studies.outputs.figures.export import exported

            makers = [partial(exported, figure) for figure in self.figures.values()]
        made: Iterator[Any] = iter(forking.made([*makers, *self.files.values()]))
        drawings = {name: next(made) for name in (self.figures if drawn else ())}
        return drawings, dict(zip(self.files, made, strict=True))

    def _reports(self, formats: set[str], drawings: dict[str, "Drawing"]) -> dict[str, bytes]:
        told, files = outline(self.story, self.summary), dict[str, bytes]()
        if "html" in formats:
            from studies.outputs.report import html

            for name, drawing in drawings.items():
                files |= {f"{name}.png": drawing.png, f"{name}.svg": drawing.svg}
            files[FORMATS["html"]] = html.render(told, drawings, self.story.figure).encode()
        if "docx" in formats:
            from studies.outputs.report import word

            files[FORMATS["docx"]] = word.render(told, drawings, self.story)
        if "xlsx" in formats:
            from studies.outputs.workbook import book

            case = self.case.checked.tables if self.case else None
            files[FORMATS["xlsx"]] = book.render(told, self.tables, self.story.display, case)
        return files

    def to_json(self) -> str:
        """The text of summary.json."""
        return json.dumps(self.summary, indent=2, allow_nan=False) + "\n"

    def __repr__(self) -> str:
        return "\n".join([self.story.title, *self.story.findings])

    def _repr_html_(self) -> str:
        from studies.outputs.report import html

        return html.result_cell(self.story, self.summary, self.tables)
