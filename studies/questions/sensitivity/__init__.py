"""The `sensitivity` study: which inputs drive the result."""
