"""Least-squares fits of the laws, shared by the papers' notebooks and `liqmet fit`.

Viscosities are fitted in their logarithm, so each point counts by its relative error. An `uncertainty`
is each point's, in the unit of the fitted values. It sets the weights; the standard errors are always
scaled to the scatter about the fit, so only the ratios between uncertainties matter.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from .errors import FitError
from .laws.constants import R
from .laws.viscosity import Numbers

# Given a law's variables: what is fitted (a value or its logarithm), and its gradient in the two constants.
Model = Callable[..., tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Fit:
    """A fitted law with two constants. Get one from a `fit_` function.

    :ivar constants: The constants by name, in the units of the data.
    :ivar errors: Their standard errors.
    :ivar residuals: Data minus fit, in the logarithm if the law is fitted in it.
    :ivar left_out_residuals: The same, each point as a fit without it would see it (to first order).
    :ivar outliers: True where a point is too far off to be scatter, at 5 % for the whole data set.
    """

    constants: dict[str, float]
    errors: dict[str, float]
    residuals: np.ndarray = field(repr=False)
    left_out_residuals: np.ndarray = field(repr=False)
    _studentised: np.ndarray = field(repr=False)
    _covariance: np.ndarray = field(repr=False)
    _model: Model = field(repr=False)
    _logarithmic: bool = field(default=False, repr=False)

    def __getitem__(self, name: str) -> float:
        return self.constants[name]

    @property
    def rms(self) -> float:
        """The root mean square of the residuals."""
        return float(np.sqrt(np.mean(self.residuals**2)))

    @property
    def outliers(self) -> np.ndarray:
        count = len(self.residuals)
        return np.abs(self._studentised) > _student(count - 3, 1 - 0.025 / count)

    def interval(self, name: str) -> tuple[float, float]:
        """The 95 % confidence interval of a constant."""
        reach = _student(len(self.residuals) - 2, 0.975)
        value, error = self.constants[name], self.errors[name]
        if self._logarithmic and name == next(iter(self.constants)):  # the prefactor, fitted as its logarithm
            return float(value * np.exp(-reach * error / value)), float(value * np.exp(reach * error / value))
        return value - reach * error, value + reach * error

    def predict(self, *variables: Numbers) -> Numbers:
        """The law at new points, given its variables in the order that the `fit_` function took them."""
        value, _ = self._model(*(np.asarray(x, dtype=float) for x in variables))
        return np.exp(value) if self._logarithmic else value

    def band(self, *variables: Numbers) -> tuple[Numbers, Numbers]:
        """The 95 % confidence band of `predict`: its lower and upper ends."""
        value, gradient = self._model(*(np.asarray(x, dtype=float) for x in variables))
        reach = _student(len(self.residuals) - 2, 0.975) * np.sqrt(_quadratic(gradient, self._covariance))
        low, high = value - reach, value + reach
        return (np.exp(low), np.exp(high)) if self._logarithmic else (low, high)


def fit_line(x: Numbers, y: Numbers, uncertainty: Numbers = None, origin: float = 0.0) -> Fit:
    """Fit ``y = intercept + slope (x − origin)``.

    >>> round(fit_line([0, 1, 2], [1, 3, 5])["slope"], 6)
    2.0
    """
    x, y = _columns(x, y, positive=False)
    weights = _weights(uncertainty, np.ones_like(y))
    return _fit_linear(("intercept", "slope"), lambda x: (x - origin, 0.0), (x,), y, weights)


def fit_power_law(x: Numbers, y: Numbers, uncertainty: Numbers = None) -> Fit:
    """Fit ``y = factor x^exponent``."""
    x, y = _columns(x, y)
    return _fit_logarithm(("factor", "exponent"), lambda x: (np.log(x), 0.0), (x,), y, uncertainty)


def fit_andrade_i(T: Numbers, viscosity: Numbers, uncertainty: Numbers = None) -> Fit:
    """Fit `a` (Pa s) and `H` (J/mol) of ``η = a exp(H / RT)``."""
    T, viscosity = _columns(T, viscosity)
    return _fit_logarithm(("a", "H"), lambda T: (1 / (R * T), 0.0), (T,), viscosity, uncertainty)


def fit_andrade_ii(T: Numbers, v: Numbers, viscosity: Numbers, uncertainty: Numbers = None) -> Fit:
    """Fit `A` and `c` (K m³/kg) of ``η v^(1/3) = A exp(c / vT)``, with the specific volume `v` in m³/kg."""
    T, v, viscosity = _columns(T, v, viscosity)
    return _fit_logarithm(
        ("A", "c"), lambda T, v: (1 / (v * T), -np.log(v) / 3), (T, v), viscosity, uncertainty
    )


def fit_batchinski(v: Numbers, viscosity: Numbers, uncertainty: Numbers = None) -> Fit:
    """Fit `c` and `v0` of ``η = c / (v − v0)``, with `v0` between zero and the smallest `v`."""
    return _fit_pole("c", 1, v, viscosity, uncertainty)


def fit_cube_root(v: Numbers, kinematic_viscosity: Numbers, uncertainty: Numbers = None) -> Fit:
    """Fit `zeta` and `v0` of ``ν = ζ / (v − v0)^(1/3)``, with `v0` between zero and the smallest `v`."""
    return _fit_pole("zeta", 1 / 3, v, kinematic_viscosity, uncertainty)


def _student(freedom: int, probability: float) -> float:
    from scipy.special import stdtrit  # slow to import, and most notebooks never ask

    return float(stdtrit(freedom, probability))


def _quadratic(rows: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    return ((rows @ matrix) * rows).sum(axis=-1)


def _columns(*columns: Numbers, positive: bool = True) -> list[np.ndarray]:
    arrays = [np.asarray(column, dtype=float) for column in columns]
    if any(array.ndim != 1 or len(array) != len(arrays[0]) for array in arrays):
        raise FitError("A fit needs columns of numbers, all of one length.")
    if len(arrays[0]) < 3:
        raise FitError(f"Two constants and their errors need at least 3 points, not {len(arrays[0])}.")
    if not all(np.isfinite(array).all() for array in arrays):
        raise FitError("A fit needs finite numbers: leave out the missing values first.")
    if positive and any((array <= 0).any() for array in arrays):
        raise FitError("This law needs values above zero, with temperatures in kelvin.")
    if np.ptp(arrays[0]) == 0:
        raise FitError("All the points are at a single temperature or volume, so no slope can be fitted.")
    return arrays


def _weights(uncertainty: Numbers, scale: np.ndarray) -> np.ndarray:
    if uncertainty is None:
        return np.ones_like(scale)
    uncertainty = np.asarray(uncertainty, dtype=float)
    if uncertainty.shape not in ((), scale.shape) or not (np.isfinite(uncertainty) & (uncertainty > 0)).all():
        raise FitError("To weight a fit, every point needs an uncertainty above zero.")
    weights = (scale / uncertainty) ** 2
    return weights / weights.mean()


def _fit_linear(
    names: tuple[str, str], terms: Callable, variables: tuple, y: np.ndarray, weights: np.ndarray
) -> Fit:
    """Fit ``y = first + second x + offset``, where `terms` turns the variables into `x` and `offset`."""
    x, offset = terms(*variables)
    centre = np.average(x, weights=weights)
    slope = np.sum(weights * (x - centre) * (y - offset)) / np.sum(weights * (x - centre) ** 2)
    intercept = np.average(y - offset, weights=weights) - slope * centre

    def model(*variables: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x, offset = terms(*variables)
        return intercept + slope * x + offset, np.stack([np.ones_like(x), x], axis=-1)

    return _with_errors(dict(zip(names, (intercept, slope), strict=True)), model, variables, y, weights)


def _fit_logarithm(
    names: tuple[str, str], terms: Callable, variables: tuple, y: np.ndarray, uncertainty: Numbers
) -> Fit:
    return _exponentiated(_fit_linear(names, terms, variables, np.log(y), _weights(uncertainty, y)))


def _fit_pole(name: str, power: float, v: Numbers, y: Numbers, uncertainty: Numbers) -> Fit:
    """Fit ``y = prefactor / (v − v0)^power``.

    For a given `v0` the prefactor is a mean, so only the gap from `v0` to the smallest volume is searched:
    a scan of its logarithm brackets the best minimum, which needs no first guess and cannot cross the pole.
    """
    from scipy.optimize import brentq

    v, y = _columns(v, y)
    weights, log_y, smallest = _weights(uncertainty, y), np.log(y), v.min()
    excess, share = v - smallest, weights / weights.sum()

    def misfit(log_gap: float) -> tuple[float, float]:
        """The weighted mean square, and a number with the sign of its derivative."""
        free = excess + smallest * np.exp(log_gap)
        residuals = log_y + power * np.log(free)
        residuals -= share @ residuals
        return share @ residuals**2, share @ (residuals / free)

    grid = np.linspace(np.log(1e-9), 0, 42)
    squares, slopes = np.transpose([misfit(log_gap) for log_gap in grid])
    brackets = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0))
    if not len(brackets):
        bound = "zero" if squares[-1] < squares[0] else "the smallest volume"
        raise FitError(f"The fit does not converge: v0 runs to its bound, {bound}.")
    best = brackets[squares[brackets].argmin()]
    v0 = smallest * (1 - np.exp(brentq(lambda x: misfit(x)[1], grid[best], grid[best + 1], xtol=1e-13)))
    log_prefactor = share @ (log_y + power * np.log(v - v0))

    def model(v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        free = np.where(v > v0, v - v0, np.nan)
        return log_prefactor - power * np.log(free), np.stack([np.ones_like(v), power / free], axis=-1)

    return _exponentiated(_with_errors({name: log_prefactor, "v0": v0}, model, (v,), log_y, weights))


def _with_errors(
    constants: dict[str, float], model: Model, variables: tuple, y: np.ndarray, weights: np.ndarray
) -> Fit:
    fitted, gradient = model(*variables)
    residuals, count = y - fitted, len(y)
    squares = weights @ residuals**2
    orthogonal, triangular = np.linalg.qr(gradient * np.sqrt(weights)[:, None])
    inverse = np.linalg.inv(triangular)
    covariance = inverse @ inverse.T * squares / (count - 2)
    freedom = np.maximum(1 - (orthogonal**2).sum(axis=1), 1e-12)  # one minus each point's leverage
    own = weights * residuals**2 / freedom
    # The floor keeps the rounding noise of exact data from making outliers.
    others = np.maximum((squares - own) / max(count - 3, 1), 1e-20 * np.mean(y**2) + 1e-300)
    return Fit(
        {name: float(value) for name, value in constants.items()},
        dict(zip(constants, np.sqrt(np.diag(covariance)).tolist(), strict=True)),
        residuals,
        residuals / freedom,
        np.sqrt(own / others),
        covariance,
        model,
    )


def _exponentiated(fit: Fit) -> Fit:
    """From a fit of the logarithm to the law itself: the first constant becomes its prefactor."""
    name = next(iter(fit.constants))
    if abs(fit[name]) > 700:
        raise FitError("The points span too little temperature or volume to fix this law's constants.")
    prefactor = float(np.exp(fit[name]))
    constants, errors = fit.constants | {name: prefactor}, fit.errors | {name: prefactor * fit.errors[name]}
    return replace(fit, constants=constants, errors=errors, _logarithmic=True)
