"""Chloride in concrete: material laws, exposure, meshes and solvers.

Units throughout are metres, years, kilograms, kelvin and J/mol, so a diffusivity is in m²/yr.
Chloride is free chloride in kg per m³ of concrete. An input is a float, or an array with one
value for each sample. Everything here is internal: the public names are those of `coverlife`.
"""

__all__: list[str] = []
