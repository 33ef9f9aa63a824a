"""What happens to a member: works, the histories that they give, damage and cost.

Units are those of `fem`. Everything here is internal: the public names are those of `coverlife`.
"""

__all__: list[str] = []
