"""The `run` study: what each strategy gives."""
