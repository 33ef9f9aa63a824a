"""The report as one page that needs no other file, and its parts in a notebook's cell."""

import base64
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from studies.outputs.report import fitting
from studies.outputs.report.outline import Outline, made_with, opening
from studies.outputs.report.sheets import MEANINGS, SHADES, extent
from studies.outputs.report.story import Story

if TYPE_CHECKING:
    from studies.outputs.figures.export import Drawing


def render(outline: Outline, drawings: Mapping[str, "Drawing"], first_figure: str) -> str:
    size = fitting.first_page_type(outline.first_page, drawings[first_figure].aspect)
    return _filled(
        "report",
        outline=outline,
        images={name: [_data(*one) for one in whole.for_web()] for name, whole in drawings.items()},
        first_type=size,
        footer="".join(f"\\{ord(c):06x}" for c in " ".join(outline.footer.split())),
    )


def result_cell(story: Story, summary: Mapping[str, Any], tables: Iterable[str]) -> str:
    """The report's opening, and what else there is to look at."""
    figures = [story.figure, *(section.figure for section in story.sections if section.figure)]
    return _filled(
        "cell",
        story=story,
        blocks=opening(story),
        warnings=summary["warnings"],
        made_with=made_with(summary),
        tables=tables,
        figures=figures,
        images={},
    )


def figures_cell(pngs: Mapping[str, bytes]) -> str:
    return _filled("cell", story=None, images={n: _data("png", png) for n, png in pngs.items()})


def _data(kind: str, image: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(image).decode()}"


def _filled(template: str, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.globals |= {
        "meanings": MEANINGS,
        "shades": SHADES,
        "extent": extent,
        "paper": fitting,
    }
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template(f"{template}.html.jinja").render(**values)
