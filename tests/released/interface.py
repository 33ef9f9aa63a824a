"""What a program can rely on, as lines of text. It uses only names that were released.

interface-1.txt is what this prints at commit bcc5deb.
"""

import inspect
import tempfile
import warnings
from pathlib import Path

import typer

import studies

CLASSES = ("Case", "Result", "RunResult")
CORES = "Core,Depth (mm),Cl (%binder)\n" + "".join(
    f"{core},{10 * k + 5},{scale * value}\n"
    for core, scale in (("A", 1), ("B", 2))
    for k, value in enumerate((2.1, 1.3, 0.7, 0.3, 0.1))
)
COVERS = "Panel,Cover (mm)\nA,41\nA,45\nA,38\nB,52\nB,47\nB,40\n"


def names():
    for name in studies.__all__:
        thing = getattr(studies, name)
        if inspect.isfunction(thing):
            yield from _arguments(name, thing)
        elif name in CLASSES:
            for member in dir(thing):
                if not member.startswith("_"):
                    yield f"{name}.{member}"
                    if inspect.isfunction(method := getattr(thing, member)):
                        yield from _arguments(f"{name}.{member}", method)
        else:
            yield f"{name} is a {thing.__base__.__name__}"


def _arguments(name, function):
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        if one.name != "self":
            yield f"{name} takes {one.name}" + f" in place {place}" * (one.kind != one.KEYWORD_ONLY)
        if one.default is not one.empty:
            yield f"{name} works without {one.name}"


def flags(app):
    for name, command in typer.main.get_command(app).commands.items():
        for one in command.params:
            yield f"coverlife {name} {one.opts[0]}" + " repeats" * one.multiple


def outputs():
    """The summary's keys, the tables' columns and the files of a small study of each kind."""
    with tempfile.TemporaryDirectory() as temporary, warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", studies.ResultWarning)
        for number, result in enumerate(_results(Path(temporary))):
            study = result.summary["study"]
            yield from (f"{study}: {key}" for key in _keys(result.summary))
            for name, table in result.tables.items():
                yield from (f"{study}: {name}.csv has {column}" for column in table)
            yield from (f"{study}: figure {name}" for name in result.figures)
            folder = result.save(Path(temporary, str(number)), report=False)
            yield from (f"{study}: file {file.name}" for file in folder.iterdir())


def _results(folder):
    (folder / "cores.csv").write_text(CORES)
    (folder / "covers.csv").write_text(COVERS)
    for example in ("existing-deck", "jiaozhou-bay", "precast-joint"):
        yield studies.run(example, samples=200)
    yield studies.run("patch-repair")
    yield studies.sweep("repair-depths", {"member.cover": "40 mm,50 mm"})
    yield studies.plan("marine-costs", 0.7, materials=["concrete"], samples=50)
    yield studies.sensitivity("fib-design", samples=64)
    vary = {"preset.distance": "9 m,99 m"}
    yield studies.reliability("coastal-inspection", beta=3, strategies=["cover"], vary=vary)
    yield studies.fit(folder / "cores.csv", "20 yr")
    yield studies.cover(folder / "covers.csv", minimum="40 mm")
    yield studies.surface("wharf-panels", samples=4)


def _keys(node, path=""):
    if isinstance(node, dict):
        for name, item in node.items():
            key = "NAME" if path.endswith(("strategies.", "options.")) else name
            yield path + key
            yield from _keys(item, f"{path}{key}.")
    elif isinstance(node, list):
        for item in node:
            yield from _keys(item, f"{path[:-1]}[].")
