"""From a file's bytes to sheets of cells. Nothing here knows what the cells mean."""
