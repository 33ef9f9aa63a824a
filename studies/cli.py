"""A `coverlife` script that an earlier release installed looks for `main` here."""

from coverlife.cli import main

__all__ = ["main"]
