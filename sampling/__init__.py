"""Uncertainty: distributions, sampling designs, the parallel driver and estimates.

Nothing here knows of concrete. It is all internal: the public names are those of `coverlife`.
"""

__all__: list[str] = []
