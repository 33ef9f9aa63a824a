"""The list of commands, and those that need no study."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from coverlife.cli import cases, site, stock
from studies.inputs import examples

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"coverlife {version('coverlife')}")
        raise typer.Exit


@app.callback()
def _coverlife(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Plan the repair of reinforced concrete under chloride attack.

    Start with: coverlife open, or coverlife run marine-slab
    """


@app.command("open")
def open_page(
    case: Annotated[
        str | None, typer.Argument(metavar="[CASE]", help="A case file, or an example's name.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    port: Annotated[
        int | None, typer.Option("--port", help="Listen on this port; any free one if not given.")
    ] = None,
) -> None:
    """Work in the browser: from site data to a report, with no case file to type."""
    from coverlife.page.server import serve

    serve(case, port or 0, not no_browser)


@app.command()
def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The example to write.")
    ] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to write it.")] = Path(),
) -> None:
    """List the examples, or write one as a case file to start from."""
    if name is None:
        for each in examples.names():
            print(f"{each:<20}{examples.purpose(each)}")
    else:
        for path in examples.write(name.removesuffix(".toml"), out):
            print(f"Wrote {path}")


@app.command()
def schema() -> None:
    """Print the case file's JSON Schema, for editors."""
    import json

    from studies.inputs.case.json_schema import json_schema

    print(json.dumps(json_schema(), indent=2))


_STUDIES: tuple[Callable[..., None], ...] = (
    cases.run,
    cases.sweep,
    cases.plan,
    cases.sensitivity,
    cases.reliability,
    site.fit,
    site.cover,
    cases.surface,
    stock.portfolio,
)
for _command in _STUDIES:
    app.command()(_command)
