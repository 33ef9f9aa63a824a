"""Case files: reading, units, and every check that can be made before a sample is drawn."""
