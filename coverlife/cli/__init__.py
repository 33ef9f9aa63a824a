"""The `coverlife` command. Nothing heavy is imported until a command needs it."""

import atexit
import gc
import sys

from coverlife.cli.commands import app
from coverlife.cli.spelling import spell_out
from studies.inputs.errors import InputError


def main() -> None:
    """Exit with 0, with 2 for bad input, or with 1 for any other failure."""
    spell_out()
    gc.set_threshold(200_000)  # looking for cycles among fresh imports slows the start by a sixth
    atexit.register(gc.freeze)
    try:
        app(prog_name="coverlife")
    except InputError as error:
        _fail(f"Error: {error}", 2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        remedy = "If a result is open in another program, close it. Earlier results are untouched."
        _fail(
            f"Error: {place}{error.strerror or error}. {remedy}" if place else f"Error: {error}", 1
        )
    except ArithmeticError as error:
        _fail(f"Error: {error}", 1)
    except MemoryError:
        _fail("Error: out of memory. Use fewer samples, or a lower solver.accuracy.", 1)
    except SystemExit as stop:
        if stop.code == 130:
            _fail("Interrupted. Earlier results are untouched.", 1)
        raise


def _fail(message: str, status: int) -> None:
    print("".join(c if c.isprintable() or c == "\n" else " " for c in message), file=sys.stderr)
    sys.exit(status)
