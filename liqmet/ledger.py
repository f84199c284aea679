"""The claim ledger's format, and reading it back from an executed notebook."""

import csv
import io
import json
from collections import Counter
from collections.abc import Iterable
from math import floor, log10
from pathlib import Path

from .data import NOTEBOOKS, Row

COLUMNS = (
    "paper",
    "claim",
    "location",
    "printed",
    "recomputed",
    "unit",
    "tolerance",
    "tolerance_basis",
    "inputs",
    "verdict",
    "note",
)
VERDICTS = ("reproduced", "differs", "not checkable")
NO_CAUSE = "No cause is on record for this difference."

# A notebook's last output carries its whole ledger under this type: readers do not see it, nbval compares it.
MIME_TYPE = "text/csv"


def as_csv(rows: Iterable[Row], columns: Iterable[str] = COLUMNS) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def with_tolerance(claim: Row) -> str:
    """The recomputed value ± its tolerance, to two digits of the tolerance."""
    value, tolerance = float(claim["recomputed"]), float(claim["tolerance"])
    decimals = max(0, 1 - floor(log10(tolerance)))
    return f"{value:.{decimals}f} ± {tolerance:.{decimals}f}"


def claims_in(notebook: Path) -> list[Row]:
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    bundles = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    texts = ["".join(bundle[MIME_TYPE]) for bundle in bundles if MIME_TYPE in bundle]
    return [row for text in texts for row in csv.DictReader(io.StringIO(text))]


def committed_claims() -> list[Row]:
    """The ledger at the default parameters, as the shipped notebooks hold it."""
    return [row for notebook in sorted(NOTEBOOKS.glob("*.ipynb")) for row in claims_in(notebook)]


def scorecard(claims: Iterable[Row]) -> dict[str, list[int]]:
    """For each paper, its count of each of `VERDICTS`."""
    counts = Counter((row["paper"], row["verdict"]) for row in claims)
    return {paper: [counts[paper, verdict] for verdict in VERDICTS] for paper, _ in counts}
