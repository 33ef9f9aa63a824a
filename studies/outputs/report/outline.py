"""A story as a run of numbered blocks. Every form of the report sets these same blocks."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from string import ascii_uppercase
from typing import Any, Literal

from studies.inputs.reading.view import SheetView
from studies.outputs.report.gists import gists
from studies.outputs.report.glossary import explained
from studies.outputs.report.story import MOST_RANKED, Section, Story, TextTable

FOOTER = 70
"""Characters of the title at the foot of each page."""
_MONTHS = "January February March April May June July August September October November December"


@dataclass(frozen=True)
class Heading:
    text: str
    level: int
    """0 is the title."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    kind: Literal["plain", "answer", "note", "warning", "code", "closing"] = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    kind: Literal["plain", "warning"] = "plain"


@dataclass(frozen=True)
class Table:
    content: TextTable
    number: int


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    number: int


Block = Heading | Paragraph | Bullets | Table | Picture | SheetView


@dataclass(frozen=True)
class Outline:
    title: str
    date: str
    first_page: list[Block]
    rest: list[Block]

    @property
    def footer(self) -> str:
        return f"{self.title[:FOOTER]}{'…' * (len(self.title) > FOOTER)} · {self.date}"


def outline(story: Story, summary: Mapping[str, Any]) -> Outline:
    day = datetime.date.today()
    date = f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"
    signed, warnings = story.signed, summary["warnings"]
    facts = {"Project": signed.project, "Client": signed.client, "Author": signed.author}
    byline = " · ".join([*(f"{name}: {text}" for name, text in facts.items() if text), date])
    first: list[Block] = [Heading(story.title, 0), Paragraph(byline, "note"), *opening(story)]
    first += [Paragraph(gists(warnings), "warning")] if warnings else []
    return Outline(story.title, date, first, list(_rest(story, summary, date)))


def opening(story: Story) -> Iterator[Block]:
    """The first page, between its title and its warnings."""
    table = story.table
    if len(table.rows) > MOST_RANKED:
        more = f" (the first {MOST_RANKED} of {len(table.rows):,})"
        table = replace(table, rows=table.rows[:MOST_RANKED], caption=table.caption + more)
    yield from (Heading("The question", 2), Paragraph(story.question))
    yield from (
        Heading("The answer", 2),
        Paragraph(" ".join([story.caveat, *story.answer]).strip(), "answer"),
    )
    cells = (cell for row in table.rows for cell in row[1:])
    told = [story.question, *story.answer, *table.header, *cells, story.key, story.caption]
    key = " ".join([story.key, *explained([*told, *story.rests_on])]).strip()
    yield from (Table(table, 1), Paragraph(key, "note"))
    yield Picture(story.figure, story.caption, 1)
    yield from (Heading("What it rests on most", 2), Bullets(story.rests_on))
    yield from (Heading("What was not modelled", 2), Paragraph(story.left_out))


def _rest(story: Story, summary: Mapping[str, Any], date: str) -> Iterator[Block]:
    tables, figures = count(2), count(2)

    def body(section: Section) -> Iterator[Block]:
        yield from map(Paragraph, section.paragraphs)
        if table := section.table:
            yield Table(replace(table, caption=table.caption or section.heading), next(tables))
        if section.figure:
            yield Picture(section.figure, section.caption or section.heading, next(figures))
        yield from section.sheets
        if section.code:
            yield Paragraph(section.code.strip(), "code")

    if summary["warnings"]:
        yield from (Heading("Warnings", 1), Bullets(summary["warnings"], "warning"))
    yield Heading("The evidence", 1)
    if story.details:
        yield from (Heading("Further findings", 2), Bullets(story.details))
    evidence = [section for section in story.sections if not section.is_appendix]
    if len(story.table.rows) > MOST_RANKED:
        evidence.insert(0, Section("The whole ranking", table=story.table))
    for section in evidence:
        yield from (Heading(section.heading, 2), *body(section))
    appendices = [section for section in story.sections if section.is_appendix]
    for letter, section in zip(ascii_uppercase, appendices, strict=False):
        yield from (Heading(f"Appendix {letter}. {section.heading}", 1), *body(section))
    yield Paragraph(f"Calculated on {date} with {made_with(summary)}.", "closing")
    blank = "_" * 24
    by = f"Prepared by {story.signed.author or blank}"
    yield Paragraph(f"{by}\n\nSigned {blank}    Checked by {blank}", "closing")


def made_with(summary: Mapping[str, Any]) -> str:
    drawn = f", from {summary['samples']:,} samples with seed {summary['seed']}"
    return f"coverlife {summary['version']}" + drawn * bool(summary["samples"])
