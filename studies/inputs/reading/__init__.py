"""Users' tables, in the forms in which people save them. Every number in a file is accounted for.

`files` makes sheets of cells. `layout` finds the tables in them from where the numbers lie, and
keeps the account of what each cell was taken for. `survey`, `potentials`, `cores` and `weather` each
claim the cells that they understand; the account then explains what is left, or warns of it.
"""
