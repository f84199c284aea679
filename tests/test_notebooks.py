"""The committed notebooks and their ledger. nbval checks that they still give these outputs."""

import base64
import io
import json
import re

import pandas as pd
import pytest

from liqmet import ledger
from liqmet import notebook as nb
from liqmet.data import NOTEBOOKS, PAPERS, described_columns, paper_rows
from liqmet.notebook.figures import digest
from liqmet.run.jobs import Job
from tools.refresh import look_alike

CLAIMS = pd.DataFrame(ledger.committed_claims())


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_committed_executed_and_clean(path):
    text = path.read_text(encoding="utf-8")
    code = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert code[0]["metadata"] == {"tags": ["parameters"]}
    assert Job(path, "").defaults
    assert all(output["output_type"] == "display_data" for cell in code for output in cell["outputs"])
    assert not re.search(r"(?i)nbval[-_]|injected-parameters|(?<![\w/+])/(home|root|tmp|Users)/", text)


@pytest.mark.parametrize("paper", sorted(path.name for path in PAPERS.iterdir()))
def test_every_derived_number_has_a_verdict(paper):
    claims = CLAIMS[CLAIMS.paper == paper]
    assert len(claims)
    checked = claims.assign(claim=claims.claim.str.replace(r" \(.*\)$", "", regex=True)).drop_duplicates(
        "claim"
    )
    printed = checked.groupby(checked.claim.str.extract(r"^([\w.]+)")[0]).printed.agg(sorted).to_dict()
    expected = {}
    if (PAPERS / paper / "stated.csv").exists():
        expected = {
            row["name"]: [row["value"]] for row in paper_rows(paper, "stated") if row["role"] == "derived"
        }
    for column in described_columns(PAPERS / paper):
        role, _, condition = column["role"].partition(" where ")
        table = column["file"].removesuffix(".csv")
        if role == "derived":
            rows = [row for row in paper_rows(paper, table) if not condition or condition in row.values()]
            expected[f"{table}.{column['column']}"] = sorted(
                filter(None, (row[column["column"]] for row in rows))
            )
    assert printed == expected


def test_each_verdict_follows_from_its_row_and_has_its_cause():
    judged = CLAIMS[CLAIMS.verdict != "not checkable"]
    excess = judged.recomputed.astype(float) - judged.printed.astype(float)
    excess = excess.where(judged.tolerance_basis.str.contains("upper bound"), excess.abs())
    assert ((excess <= judged.tolerance.astype(float)) == (judged.verdict == "reproduced")).all()
    notes = CLAIMS.note[CLAIMS.verdict != "reproduced"]
    assert (notes.str.len() > 20).all()
    assert not notes.str.contains(ledger.NO_CAUSE).any()


@pytest.mark.parametrize(
    ("recomputed", "verdict"), [(0.0824, "reproduced"), (0.0826, "differs"), (0.0614, "differs")]
)
def test_a_tolerance_is_the_rule_plus_half_a_printed_digit(recomputed, verdict):
    assert nb.Paper("grosse1965").check("Na_critical_viscosity", recomputed, nb.stated(0.01, "")) == verdict


@pytest.mark.parametrize("method", ["plot", "semilogy", "scatter", "bar", "fill_between"])
def test_a_figures_digest_sees_data_but_not_rounding_noise(method):
    def drawn(last):
        figure, axes = nb.new_figure()
        getattr(axes, method)([1, 2, 3], [1.0, 10.0, last])
        return digest(figure)

    assert drawn(5.0) == drawn(5.0 - 1e-13) != drawn(5.01)


def test_a_refresh_keeps_a_picture_only_if_it_looks_the_same():
    def picture(colour, label="T", height=2):
        figure, axes = nb.new_figure(height=height)
        axes.plot([1, 2], color=colour)
        axes.set(xlabel=label)
        figure.savefig(file := io.BytesIO())
        return base64.b64encode(file.getvalue()).decode()

    assert look_alike(picture("#808080"), picture("#828282"))
    assert not look_alike(picture("#808080"), picture("#808080", label="t"))
    assert not look_alike(picture("#808080"), picture("#808080", height=3))


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("grosse1965", {"Tc_sodium_K": 2504, "fit_window_K": [600, 1300], "mean_line_window": [0.7, 0.9]}),
        ("grosse1961", {"leave_out": ["Cu", "iron"], "cadmium_melting_point_K": 594.2, "superheat": 2}),
        ("grosse1963", {"leave_out": ["Si", "Hg"], "structure": "melting", "only_1961_metals": True}),
        ("surface_tension_sheets", {"metals": ["Al"], "leave_out_sources": ["brillo2016"]}),
        ("makhlaichuk2017", {"argon_top_K": 180, "argon_viscosity": "kinematic", "metal_top_K": 1850}),
    ],
)
def test_parameters_move_the_results(run_cells, name, parameters):
    rerun = run_cells(name, **parameters).paper._claims
    committed = CLAIMS[CLAIMS.paper == name].set_index("claim").recomputed
    assert any(row["recomputed"] != committed[claim] for claim, row in rerun.items())


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("grosse1965", {"Tc_sodium_K": -5}, "from 2000 to 3500"),
        ("grosse1965", {"fit_window_K": [900, 400]}, "two rising numbers"),
        ("grosse1965", {"fit_window_K": [400, 500]}, "fit_window_K"),
        ("grosse1961", {"leave_out": ["Au"]}, "of Hg, Cs"),
        ("grosse1963", {"structure": "cubic"}, "one of ambient, melting"),
        ("datasheet", {"T_min_K": 300}, "below the melting point"),
        ("datasheet", {"T_min_K": 2000, "T_max_K": 1900}, "T_max_K"),
    ],
)
def test_senseless_parameters_name_the_choices(run_cells, name, parameters, message):
    with pytest.raises(ValueError, match=message):
        run_cells(name, **parameters)
