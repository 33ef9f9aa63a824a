"""The `cover` study: what a cover survey says."""
