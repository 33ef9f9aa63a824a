"""`python -m studies` is the `coverlife` command, for where its script is not on the path."""

from coverlife.cli import main

if __name__ == "__main__":
    main()
