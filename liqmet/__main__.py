"""`python -m liqmet` is the `liqmet` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
