"""The section of a report that shows how a user's tables were read."""

from collections.abc import Iterable

from studies.inputs.case.checked import CheckedCase
from studies.inputs.reading.source import MOST_NOTES, Source
from studies.inputs.reading.view import SheetView, Use
from studies.outputs.report.story import Section

MEANINGS = {
    Use.VALUE: "data",
    Use.POSITION: "depth, position or time",
    Use.LABEL: "name",
    Use.HEADING: "heading",
    Use.SUMMARY: "summary that agrees",
    Use.PASSED: "passed over",
    Use.DOUBTED: "left out, with a warning",
}
SHADES = {
    Use.VALUE: "b5d9f5",
    Use.POSITION: "fbe7a1",
    Use.LABEL: "d3efdf",
    Use.SUMMARY: "e8dcf3",
    Use.PASSED: "eceef1",
    Use.DOUBTED: "f4a582",
}


def extent(view: SheetView) -> str:
    rows, columns = view.size
    return f"{len(view.rows)} of {rows:,} rows and {len(view.letters)} of {columns} columns."


def _section(notes: Iterable[str], views: Iterable[SheetView]) -> Section:
    once = {repr(view): view for view in views}
    return Section(
        "What was read", list(dict.fromkeys(notes)), sheets=list(once.values()), is_appendix=True
    )


def source_section(source: Source) -> Section:
    return _section([source.in_short(MOST_NOTES)], source.views)


def files_sections(case: CheckedCase) -> list[Section]:
    """Empty for a case that reads no table."""
    sites = [one.site for one in case.variants()]
    notes = [note for site in sites for note in site.notes]
    views = [view for site in sites for view in site.views]
    return [_section(notes, views)] if notes else []
