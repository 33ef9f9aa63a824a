"""The `reliability` study: the reliability index over time, and when a target is reached."""
