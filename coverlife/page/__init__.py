"""The page that `coverlife open` serves. It edits an ordinary case, and holds no engineering.

`server` and `guard` answer the browser. The other modules hold the state, which `views` shows.
"""
