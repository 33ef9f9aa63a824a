"""Our packages have everyday names, and Python prefers a file of such a name beside a script."""

from importlib.util import find_spec
from pathlib import Path


def refuse_shadows() -> None:
    """Raise `ImportError` with the name of a file that would be imported in place of ours.

    The file is not run.
    """
    home = Path(__file__).parents[1].resolve()
    for name in ("fem", "repair", "sampling"):
        found = (spec := find_spec(name)) and spec.origin
        if found and Path(found).parent.resolve() != home / name:
            raise ImportError(
                f"{found} hides coverlife's package {name}. Rename it, or move it to another "
                "folder. If you have imported it, restart Python or the notebook too.",
                name=name,
                path=found,
            )
