"""The report as one page that needs no other file."""

import base64
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from studies.outputs.report.story import Story


def render(story: Story, svgs: Mapping[str, bytes], summary: Mapping[str, Any]) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = Path(__file__).with_name("report.html.jinja").read_text(encoding="utf-8")
    images = {name: base64.b64encode(svg).decode() for name, svg in svgs.items()}
    return environment.from_string(template).render(story=story, images=images, summary=summary)
