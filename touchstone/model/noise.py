"""The noise parameters of a two-port."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Complexes, Floats, frozen, ignore_fp_errors, same_fields
from .diagnostics import hertz, plural

# The headings of noise data in a table.
NOISE_COLUMNS = ("nf_min_db", "gamma_opt_re", "gamma_opt_im", "rn_ohm", "noise_z0")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Noise:
    """A two-port's noise parameters, at frequencies of their own.

    Parameters
    ----------
    frequency : In hertz, of shape (F,), as are the next three.
    nf_min_db : The least noise figure.
    gamma_opt : The source reflection that gives it, referred to `z0`.
    rn : The noise resistance, in ohms.
    z0 : One resistance. Each argument is also an attribute.

    Examples
    --------
    >>> noise = touchstone.Noise([1e9], [1.0], [0.2], [10.0])
    >>> noise.rn
    array([10.])
    """

    frequency: Floats
    nf_min_db: Floats
    gamma_opt: Complexes
    rn: Floats
    z0: float

    def __init__(
        self,
        frequency: ArrayLike,
        nf_min_db: ArrayLike,
        gamma_opt: ArrayLike,
        rn: ArrayLike,
        z0: complex = 50.0,
    ) -> None:
        arrays = {
            "frequency": frozen(frequency, np.float64),
            "nf_min_db": frozen(nf_min_db, np.float64),
            "gamma_opt": frozen(gamma_opt, np.complex128),
            "rn": frozen(rn, np.float64),
        }
        shapes = {array.shape for array in arrays.values()}
        if len(shapes) != 1 or arrays["frequency"].ndim != 1 or not arrays["frequency"].size:
            raise ValueError(f"noise arrays must share one shape (F,), not {sorted(shapes)}")
        for name, value in (*arrays.items(), ("z0", _resistance(z0))):
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        span = f"{hertz(self.frequency.min())} to {hertz(self.frequency.max())}"
        return f"<Noise: {plural(len(self.frequency), 'point')}, {span}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Noise) and same_fields(self, other)

    def __reduce__(self) -> tuple[Any, ...]:
        return Noise, (self.frequency, self.nf_min_db, self.gamma_opt, self.rn, self.z0)

    @ignore_fp_errors
    def figure_db(self, gamma_source: ArrayLike = 0) -> Floats:
        """Work out the noise figure for a source.

        Parameters
        ----------
        gamma_source : Its reflection, referred to `z0`. An array has frequency last.

        Returns
        -------
        The noise figure in dB, which is NaN for a source that is not passive.

        Examples
        --------
        >>> noise = touchstone.Noise([1e9], [1.0], [0.2], [10.0])
        >>> noise.figure_db(0.2).round(6)
        array([1.])
        """
        gamma = np.asarray(gamma_source, complex)
        available = np.where(np.abs(gamma) <= 1, 1 - np.abs(gamma) ** 2, np.nan)
        excess = self._sensitivity() * np.abs(gamma - self.gamma_opt) ** 2 / available
        figure: Floats = 10 * np.log10(10 ** (self.nf_min_db / 10) + excess)
        return figure

    @ignore_fp_errors
    def circle(self, nf_db: ArrayLike) -> tuple[Complexes, Floats]:
        """Find the circle of source reflections that give a noise figure.

        Parameters
        ----------
        nf_db : The noise figure.

        Returns
        -------
        The centre and the radius at each frequency. Both are NaN where `nf_db` is below the least.

        Examples
        --------
        >>> noise = touchstone.Noise([1e9], [1.0], [0.2], [10.0])
        >>> noise.circle(1.0)
        (array([0.2+0.j]), array([0.]))
        """
        above = np.asarray(nf_db, float) - self.nf_min_db
        excess = 10 ** (self.nf_min_db / 10) * np.expm1(above * (np.log(10) / 10))
        n = np.where(excess >= 0, excess / self._sensitivity(), np.nan)
        radius = np.sqrt(n * (n + 1 - np.abs(self.gamma_opt) ** 2)) / (n + 1)
        return self.gamma_opt / (n + 1), radius

    @ignore_fp_errors
    def renormalize(self, z0: float) -> "Noise":
        """Refer `gamma_opt` to another resistance.

        Parameters
        ----------
        z0 : In ohms.

        Returns
        -------
        The same noise on that reference.

        Examples
        --------
        >>> noise = touchstone.Noise([1e9], [1.0], [0.2], [10.0])
        >>> abs(noise.renormalize(75).gamma_opt).round(6)
        array([0.])
        """
        if _resistance(z0) == self.z0:
            return self
        return Noise(self.frequency, self.nf_min_db, gamma_opt_against(self, z0), self.rn, z0)

    def _sensitivity(self) -> Floats:
        sensitivity: Floats = 4 * self.rn / self.z0 / np.abs(1 + self.gamma_opt) ** 2
        return sensitivity


def gamma_opt_against(noise: Noise, z0: complex | Complexes) -> Complexes:
    step = (z0 - noise.z0) / (z0 + noise.z0)
    return (noise.gamma_opt - step) / (1 - step * noise.gamma_opt)


def _resistance(z0: complex) -> float:
    if np.ndim(z0) or z0.imag or not 0 < z0.real < np.inf:
        raise ValueError(f"the noise reference must be one positive resistance, not {z0}")
    return float(z0.real)
