"""The report as one page that needs no other file, and its parts in a notebook's cell."""

import base64
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from studies.outputs.report.sheets import MEANINGS
from studies.outputs.report.story import Story


def render(story: Story, svgs: Mapping[str, bytes], summary: Mapping[str, Any]) -> str:
    return _filled("report", svgs, story=story, summary=summary, meanings=MEANINGS)


def result_cell(story: Story, summary: Mapping[str, Any], tables: Iterable[str]) -> str:
    """The report's opening, and what else there is to look at."""
    figures = [section.figure for section in story.sections if section.figure]
    return _filled("cell", {}, story=story, summary=summary, tables=tables, figures=figures)


def figures_cell(pngs: Mapping[str, bytes]) -> str:
    return _filled("cell", pngs, story=None)


def _filled(template: str, images: Mapping[str, bytes], **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    encoded = {name: base64.b64encode(image).decode() for name, image in images.items()}
    return environment.get_template(f"{template}.html.jinja").render(images=encoded, **values)
