"""`python -m benchmarks [NAME ...]` runs the named benchmarks, or all of them."""

import sys
from importlib import import_module

NAMES = (
    "waits",
    "slab",
    "scaling",
    "memory",
    "planning",
    "works",
    "corner",
    "fleet",
    "assets",
    "sliding",
)

for name in sys.argv[1:] or NAMES:
    if name not in NAMES:
        raise SystemExit(f"Choose from: {', '.join(NAMES)}")
    import_module(f"benchmarks.{name}").main()
