"""The package as users install it, in a clean environment outside the checkout."""

import os
import subprocess
import sys

import pytest

from liqmet import ledger
from liqmet.data import ROOT, read_rows

pytestmark = pytest.mark.slow


def run(*command, cwd=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    dist = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "hatchling", "build", "--directory", dist, cwd=ROOT)
    return {
        "wheel": next(dist.glob("*.whl")),
        "sdist": next(dist.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }


@pytest.mark.parametrize("form", ["wheel", "sdist", "git"])
def test_everything_works_once_installed(forms, form, tmp_path):
    python, command = (tmp_path / "env" / "bin" / name for name in ("python", "liqmet"))
    uv = (sys.executable, "-m", "uv", "--quiet")
    pins = tmp_path / "pins.txt"
    lock = (ROOT / "requirements.lock").read_text().splitlines()
    pins.write_text("\n".join(line.rstrip("\\ ") for line in lock if not line.startswith(" ")))
    run(*uv, "venv", "--python", sys.executable, tmp_path / "env")
    run(*uv, "pip", "install", "--python", python, "--compile-bytecode", "--constraint", pins, forms[form])
    installed = {line.split()[0] for line in run(*uv[:-1], "pip", "list", "--python", python).splitlines()}
    assert installed & {"liqmet", "jupyterlab", "pytest", "sphinx", "coolprop"} == {"liqmet"}

    code = "import liqmet; print(liqmet.density('Fe', 1811), liqmet.__file__)"
    value, location = run(python, "-c", code, cwd=tmp_path).split(maxsplit=1)
    assert float(value) == pytest.approx(7034.96)
    assert location.startswith(str(tmp_path.resolve()))

    run(command, "reproduce", *[] if form == "wheel" else ["grosse1965"], cwd=tmp_path)
    verdicts = [(row["claim"], row["verdict"]) for row in read_rows(tmp_path / "results" / "claims.csv")]
    expected = [row for row in ledger.committed_claims() if form == "wheel" or row["paper"] == "grosse1965"]
    assert verdicts == [(row["claim"], row["verdict"]) for row in expected]
    run(command, "datasheet", "Na", cwd=tmp_path)
    assert (tmp_path / "results" / "datasheet_Na" / "datasheet_Na.html").exists()
    assert "6428.1" in run(command, "fit", ROOT / "tests" / "samples" / "workbook.xlsx", cwd=tmp_path)
