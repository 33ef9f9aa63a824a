"""One story, and its forms: the terminal and one HTML page."""
