"""The `plan` study: the cheapest schedule that keeps the risk under a limit."""
