from pathlib import Path

import pytest
from numba.core import caching

from fem.kernel import compiling


@pytest.mark.parametrize("file", ["clock.py", "laws.py", "reference.py", "arrays.py"])
def test_a_change_in_any_compiled_file_changes_the_cache_name(monkeypatch, file):
    before, read = compiling._fingerprint(), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read(path) + b"#" * (path.name == file))
    assert compiling._fingerprint() != before


def test_kernels_work_where_nothing_is_writable(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)

    def double(x):
        return 2 * x

    assert compiling.entry(double)(21) == 42
