"""`python -m studies` is `python -m coverlife`, under the name that it was released with."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # Python looks in the working folder first, where a user's sampling.py would hide our package.
    if (here := Path.cwd().resolve()) != Path(__file__).parents[1].resolve():
        sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != here]

    from coverlife.cli import main

    main()
