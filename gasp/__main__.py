"""`python -m gasp` is the `gasp` command."""

from gasp.cli import main

if __name__ == "__main__":
    main()
