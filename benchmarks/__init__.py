"""Speed, as ratios measured in one run: `make bench`."""


def report(work: str, ours: float, theirs: float, against: str, target: float) -> None:
    """One line: both figures, their ratio, and whether it is within the target."""
    verdict = "met" if ours / theirs <= target else "MISSED"
    figures = f"{work:<42}{ours:>8.3g}{theirs:>8.3g}{ours / theirs:>7.2f}"
    print(f"{figures} × {against} (at most {target:g}: {verdict})")
