"""One story, and its forms: the terminal, one HTML page, Word and Excel."""
