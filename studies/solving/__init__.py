"""From a checked case to outcomes: its draws, the problems that they pose, and their solutions."""
