"""The case files that ship with the product."""

from pathlib import Path

from studies.inputs.errors import InputError, suggest

_FOLDER = Path(__file__).parent


def names() -> list[str]:
    return sorted(file.stem for file in _FOLDER.glob("*.toml") if "." not in file.stem)


def path(name: str) -> Path:
    if name not in names():
        raise InputError(name, f"there is no such example. {suggest(name, names())}")
    return _FOLDER / f"{name}.toml"


def purpose(name: str) -> str:
    """The example's opening comment line."""
    return path(name).read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")


def data_files(name: str) -> list[Path]:
    return sorted(_FOLDER.glob(f"{name}.*.*"))


def write(name: str, folder: Path) -> list[Path]:
    """Copy an example and its data files into `folder`, replacing nothing."""
    files = {folder / file.name: file.read_bytes() for file in (path(name), *data_files(name))}
    for target, content in files.items():
        if target.exists() and (target.is_dir() or target.read_bytes() != content):
            raise InputError(str(target), "exists already. Move it, or choose a folder with --out.")
    folder.mkdir(parents=True, exist_ok=True)
    for target, content in files.items():
        target.write_bytes(content)
    return list(files)
