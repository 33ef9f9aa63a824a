"""The front door of coverlife."""
