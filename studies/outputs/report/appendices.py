"""The appendices of a study of a case: its inputs, its methods and its checks."""

from studies.inputs.case.checked import CheckedCase
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, TextTable


def appendices(case: CheckedCase, sampled: bool, checks: Section, *methods: str) -> list[Section]:
    """`sampled` is whether it took a Latin hypercube; `methods` are the study's own."""
    models = models_section(case, sampled, methods)
    return [inputs_section(case), *files_sections(case), models, checks]


def methods_section(*paragraphs: str) -> Section:
    return Section("Methods", paragraphs, is_appendix=True)


def checks_section(*paragraphs: str, table: TextTable | None = None) -> Section:
    return Section("Checks", paragraphs, table=table, is_appendix=True)
