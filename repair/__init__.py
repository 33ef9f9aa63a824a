"""What happens to a member: repair strategies, the histories they give, and their cost.

Units are those of `fem`. Everything here is internal: the public names are those of `coverlife`.
"""

__all__: list[str] = []
