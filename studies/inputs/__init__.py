"""What a user brings: a case, its presets and data files, and a study's options."""
