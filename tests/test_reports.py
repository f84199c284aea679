"""What the datasheet and fit notebooks make of other metals and other files."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import liqmet
from liqmet.notebook import figures

T = np.linspace(1830, 2100, 12)
WOBBLE = 1 + 0.005 * np.sin(7 * np.arange(len(T)))
ETA, RHO = 10 ** (-0.7209 + 2694.95 / T) * WOBBLE, 7034.96 - 0.926 * (T - 1811)  # iron, from Assael (2006)


@pytest.fixture
def fit(run_cells, tmp_path):
    def fit(columns, **parameters):
        pd.DataFrame(columns).to_csv(tmp_path / "mine.txt", index=False)
        return run_cells("fit_measurements", file=tmp_path / "mine.txt", **parameters)

    return fit


@pytest.mark.parametrize("metal", liqmet.metals())
def test_a_datasheet_for_every_metal(run_cells, metal):
    assert len(figures.digest(run_cells("datasheet", metal=metal).figure)) == 12
    table = pd.read_csv(f"datasheet_{metal}.csv")
    assert table.shape == (101, 17)
    assert np.isfinite(table).all(axis=None)
    assert (table.drop(columns=table.filter(like="in_range")) > 0).all(axis=None)
    assert (table.kinematic_viscosity_m2_s * table.density_kg_m3).to_numpy() == approx(
        table.viscosity_Pa_s.to_numpy()
    )


def test_good_data_raise_no_alarm_and_borrow_a_density(fit):
    report = fit({"T (K)": T, "eta (cP)": ETA}, metal="iron")
    assert list(report.fits) == ["Andrade I", "Andrade II", "Batchinski", "Cube root"]
    assert report.fits["Andrade I"]["fit"]["H"] == approx(2694.95 * np.log(10) * 8.314, rel=0.02)
    assert "comes from the reference, assael2006" in report.remarks[0]
    assert not any(
        word in remark for remark in report.remarks for word in ("offset", "times too", "below", "outside")
    )


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"T (K)": T, "eta (cP)": 10 * ETA}, "viscosity is about 10 times too large in 12 of 12"),
        ({"T (K)": T, "rho (kg/m3)": RHO / 1e3}, "density is about 1000 times too small"),
        ({"T (K)": T - 273.15, "eta (cP)": ETA}, "offset of +273 K"),
        ({"T (°C)": T, "rho (kg/m3)": RHO}, "offset of -273 K"),
        ({"T (K)": T, "eta (cP)": ETA * np.where(T == T[5], 1.3, 1)}, "fit of Andrade I: line 7."),
        ({"T (K)": T, "eta (cP)": ETA[::-1]}, "Cube root is skipped. The fit does not converge"),
        ({"T (K)": T, "eta (cP)": ETA, "error (%)": [np.nan] + [1] * 11}, "not weighted"),
        ({"T (K)": T, "rho (kg/m3)": RHO * 1.3}, "mostly outside the reference's band"),
        ({"T (K)": T, "eta (cP)": ETA}, "cannot tell the two apart"),
        ({"T (K)": T - 1500, "eta (cP)": ETA}, "the reference has none"),
    ],
)
def test_slips_are_pointed_out(fit, columns, expected):
    assert expected in " ".join(fit(columns, metal="Fe").remarks)


def test_undercooled_points_are_welcome(fit):
    cold = T - 200
    report = fit({"T (K)": cold, "rho (kg/m3)": 7034.96 - 0.926 * (cold - 1811)}, metal="Fe")
    assert report.remarks == ["Points below the melting point, 1811.15 K: 7. They are kept."]
    assert report.fits["Density"]["fit"]["slope"] == approx(-0.926)


def test_an_alloy_gets_what_its_file_supports(fit):
    report = fit({"T (K)": T, "nu (cSt)": ETA / 7, "sigma (mN/m)": 1900 * WOBBLE})
    assert set(report.fits) == {"Andrade I, for ν", "Surface tension"}
    assert "need a density" in report.remarks[1]


def test_uncertainties_weight_the_fit(fit):
    percent = np.linspace(1, 9, len(T))
    found = fit({"T (K)": T, "eta (cP)": ETA, "u(eta) (%)": percent}).fits["Andrade I"]["fit"]
    assert found["H"] / 8.314462618 == approx(np.polyfit(1 / T, np.log(ETA), 1, w=1 / percent)[0])


@pytest.mark.parametrize(
    ("temperatures", "message"), [(T[:2], "at least 3 points"), ([1900] * 4, "single temperature")]
)
def test_too_little_data_gets_a_sentence(fit, temperatures, message):
    with pytest.raises(ValueError, match=f"Nothing could be fitted.*{message}"):
        fit({"T (K)": temperatures, "eta (cP)": ETA[: len(temperatures)]}, metal="Fe")
