"""One source paper: its printed numbers, and the verdicts on them."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display

from .. import ledger
from ..data import PAPERS, Row, corrections, described_columns, paper_rows
from ..laws.viscosity import Numbers
from .output import show_table
from .tolerances import Tolerance, half_unit


class Paper:
    """The folder `data/papers/<name>`, with corrections applied.

    A printed number is named either by its row in `stated.csv`, such as `"Na_Tc"`, or as a table's
    column, such as `"table1.eta_cP"`.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        folder = PAPERS / name
        stated = paper_rows(name, "stated") if (folder / "stated.csv").exists() else []
        described = described_columns(folder)
        self._stated = {row["name"]: row for row in stated}
        self._columns = {f"{row['file'].removesuffix('.csv')}.{row['column']}": row for row in described}
        self._corrections = corrections(name)
        self._tables: dict[str, pd.DataFrame] = {}
        self._claims: dict[str, Row] = {}

    def __getitem__(self, name: str) -> float:
        return float(self._stated[name]["value"])

    def table(self, name: str, index: str | list[str]) -> pd.DataFrame:
        """A table as numbers. The `index` columns name its rows, here and in the ledger."""
        text = pd.DataFrame(paper_rows(self.name, name))
        numeric = [column for column in text if self._columns[f"{name}.{column}"]["role"] != "label"]
        numbers = text.assign(**{column: pd.to_numeric(text[column]) for column in numeric}).set_index(index)
        self._tables[name] = text.set_index(numbers.index)
        return numbers

    def printed(self, name: str) -> Any:
        """The text of a number, or of a column, with all its digits."""
        table, _, column = name.partition(".")
        return self._tables[table][column] if column else self._stated[name]["value"]

    def rounded(self, name: str) -> tuple[Numbers, Numbers]:
        """A number or column with half a unit of its last digit, as `rounding` takes it."""
        text = self.printed(name)
        return (
            (float(text), half_unit(text))
            if isinstance(text, str)
            else (text.astype(float), text.map(half_unit))
        )

    def show_corrections(self) -> None:
        fixes = pd.DataFrame(self._corrections)
        fixes["where"] = (fixes.file + ", row " + fixes.row).where(fixes.file != "text", fixes.column)
        fixes["taken as"] = fixes.corrected.where(fixes.action == "replace", fixes.action.map(_ACTIONS))
        table = fixes.set_index("where")[["as_read", "taken as", "evidence"]]
        show_table(table.rename(columns={"as_read": "as read"}), "corrections")

    def check(
        self,
        name: str,
        recomputed: Numbers,
        tolerance: Tolerance,
        *,
        cause: str | Mapping[Any, str] = "",
        using: str = "",
        at_most: bool = False,
    ) -> Any:
        """Give a number, or each row of a column that `recomputed` covers, its verdict; and return that.

        `cause` is recorded only where the claim differs; for a column it may go by row. `using` tells apart
        two checks of one number. With `at_most`, the printed number is an upper bound.
        """
        verdicts = {}
        sides = tolerance.amount if isinstance(tolerance.amount, tuple) else (tolerance.amount,) * 2
        for row in recomputed.dropna().index if "." in name else [None]:
            value, below, above = (
                float(x[row] if isinstance(x, pd.Series) else x) for x in (recomputed, *sides)
            )
            claim = self._describe(name, row, using)
            excess = value - float(claim["printed"])
            allowed = (below if excess > 0 else above) + half_unit(claim["printed"])
            if not np.isfinite(excess + allowed):
                raise ValueError(f"{claim['claim']} has no finite value; use `cannot_check`.")
            agrees = (excess if at_most else abs(excess)) <= allowed * (1 + 1e-9)  # an exact tie agrees
            why = cause if isinstance(cause, str) else cause.get(row, "")
            verdicts[row] = "reproduced" if agrees else "differs"
            self._claims[claim["claim"]] = claim | {
                "recomputed": f"{value:.6g}",
                "tolerance": f"{allowed:.4g}",
                "tolerance_basis": tolerance.basis + ("; the printed number is an upper bound" * at_most),
                "inputs": tolerance.inputs,
                "verdict": verdicts[row],
                "note": claim["note"] if agrees else f"{why or ledger.NO_CAUSE} {claim['note']}".strip(),
            }
        if "." not in name:
            return verdicts[None]
        return pd.Series(verdicts).rename_axis(self.printed(name).index.names)

    def cannot_check(self, name: str, missing: str, rows: Iterable[Any] = (None,)) -> None:
        """Record that no available data can decide a number, or these `rows` of a column."""
        for row in rows:
            claim = self._describe(name, row)
            blank = dict.fromkeys(("recomputed", "tolerance", "tolerance_basis"), "")
            outcome = {"inputs": "substitute", "verdict": "not checkable", "note": missing}
            self._claims[claim["claim"]] = claim | blank | outcome

    def _describe(self, name: str, row: Any, using: str = "") -> Row:
        table, _, column = name.partition(".")
        if column:
            parts = [part for part in (row if isinstance(row, tuple) else [row]) if pd.notna(part)]
            key = ", ".join(part if isinstance(part, str) else f"{part:g}" for part in parts)
            claim, printed, about = f"{name}[{key}]", self.printed(name)[row], self._columns[name]
            location = table.replace("table", "Table ") if table[-1].isdigit() else table.capitalize()
        else:
            claim, printed, about = name, self.printed(name), self._stated[name]
            location = about["location"]
        as_read = [
            fix["as_read"]
            for fix in self._corrections
            if (fix["file"], fix["column"], fix["corrected"]) == (f"{table}.csv", column, printed)
        ]
        return {
            "paper": self.name,
            "claim": f"{claim} ({using})" if using else claim,
            "location": location,
            "printed": printed,
            "unit": about["unit"],
            "note": f"Read as {as_read[0]} and corrected." if as_read else "",
        }

    def show_claims(self, *names: str) -> None:
        """Show the ledger's rows for these numbers or columns."""
        claims = pd.DataFrame(self._claims.values())
        wanted = claims[claims.claim.str.extract(r"^([\w.]+)")[0].isin(names)]
        show_table(_readable(wanted)[["printed", "recomputed", "tolerance", "unit", "verdict"]], digits=5)

    def show_verdicts(self) -> None:
        """The count, then every claim that is not reproduced, grouped by its cause."""
        claims = pd.DataFrame(self._claims.values())
        counts = ledger.scorecard(self._claims.values())[self.name]
        lines = ["**{} claims: {} reproduced, {} differ, {} not checkable.**\n".format(len(claims), *counts)]
        rest = _readable(claims[claims.verdict != "reproduced"]).sort_values("verdict", kind="stable")
        for (verdict, note), group in rest.groupby(["verdict", "note"], sort=False):
            lines.append(f"- **{verdict.capitalize()}.** {note}")
            for claim, row in group.iterrows():
                found = f", recomputed {ledger.with_tolerance(row)}" if verdict == "differs" else ""
                lines.append(f"  - `{claim}`: printed {row.printed}{found}")
        bundle = {"text/markdown": "\n".join(lines), ledger.MIME_TYPE: ledger.as_csv(self._claims.values())}
        display(bundle | {"text/plain": lines[0].strip("*\n")}, raw=True)


_ACTIONS = {"drop": "(row left out)", "keep": "(left as it is)"}


def _readable(claims: pd.DataFrame) -> pd.DataFrame:
    numbers = {column: pd.to_numeric(claims[column]) for column in ("recomputed", "tolerance")}
    return claims.assign(**numbers).set_index("claim")
