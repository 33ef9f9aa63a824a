"""Users' tables, in the forms in which people save them. Nothing ambiguous is guessed.

`sheets` makes rows of text from a file, `blocks` finds the tables in them by their headings, and
`numbers` reads their cells. The other modules each read one kind of data through those.
"""
