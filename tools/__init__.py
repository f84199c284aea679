"""The maintainers' scripts. `make` runs them; they do not ship in the wheel."""
