"""The page that `coverlife open` serves. It edits an ordinary case, and holds no engineering.

The modules here know nothing of the browser; `views` shows their state.
"""
