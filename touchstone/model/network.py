"""A network's matrices by frequency, in physical units.

The arithmetic is in rf/. A method imports it when called, so that reading a file need not.
"""

import operator
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import modes
from .arrays import Complexes, Floats, compact_rows, frozen, same_fields
from .diagnostics import Diagnostic, TraceError, hertz, plural, warn
from .modes import Mode
from .noise import Noise
from .records import (
    HYBRID,
    WAVE_DEFINITIONS,
    Comment,
    Interpolation,
    Letter,
    OptionLine,
    Parameter,
    WaveDefinition,
)
from .remarks import Remarks, as_remarks, fills_in

if TYPE_CHECKING:
    from .quality import Quality
    from .units import Frequencies

Z0Source = Literal["default", "option-line", "keyword", "comments"]

# What to write in place of scikit-rf's names.
_IN_PLACE_OF = {
    "f": "network.frequency",
    "s": 'network.to("S").data',
    "y": 'network.to("Y").data',
    "z": 'network.to("Z").data',
    "s_db": 'touchstone.quantity(network, "db", "S21") for each trace',
    "s_deg": 'touchstone.quantity(network, "phase", "S21") for each trace',
    "nports": "network.ports",
}


class Z0Origin(NamedTuple):
    """Holds the references that a file gave, and the part of the file that gave them."""

    source: Z0Source
    z0: Complexes


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Network:
    """An N-port at F frequencies, in hertz, ohms and siemens. It and its arrays are read-only.

    Parameters
    ----------
    frequency : Shape (F,).
    data : Complex, of shape (F, N, N). `data[:, 1, 0]` is S21, or X21 for another `parameter`.
    parameter : "S", "Y", "Z", "H" or "G".
    z0 : The references: one value, one for each port, or shape (F, N), as which it is held.
    noise : A two-port's `Noise`.
    mixed_mode : The mode of each row, such as "D1,2 C1,2". It is held as `Mode`s.
    port_names, comments, information : Text. `information` is version 2's block of it.
    wave_definition : "power", "pseudo" or "traveling". It matters only for complex references.
    propagation : The propagation constants that Ansys gives, of shape (F, N).
    version, options, diagnostics : What the reader found. Each argument is also an attribute.

    Examples
    --------
    >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
    >>> load.ports, load["S11"].real
    (1, array([0. , 0.2]))
    """

    frequency: Floats
    data: Complexes
    parameter: Parameter
    z0: Complexes
    noise: Noise | None
    mixed_mode: tuple[Mode, ...] | None
    port_names: tuple[str, ...] | None
    comments: tuple[str, ...]
    information: tuple[str, ...]
    wave_definition: str
    propagation: Complexes | None
    version: str | None
    options: OptionLine | None
    diagnostics: tuple[Diagnostic, ...]
    _z0_origin: Z0Origin | None = field(default=None, compare=False)
    _fills: tuple[complex, ...] = field(default=(), compare=False)  # stand in unmeasured entries

    __iter__ = None  # or Python would iterate by calling __getitem__ with 0, 1, 2

    def __init__(
        self,
        frequency: ArrayLike,
        data: ArrayLike,
        *,
        parameter: Letter | str = "S",
        z0: ArrayLike = 50,
        noise: Noise | None = None,
        mixed_mode: str | Iterable[str | Mode] | None = None,
        port_names: Iterable[str] | None = None,
        comments: Iterable[str] = (),
        information: Iterable[str] = (),
        wave_definition: WaveDefinition | str = "power",
        propagation: ArrayLike | None = None,
        version: str | None = None,
        options: OptionLine | None = None,
        diagnostics: Iterable[Diagnostic] = (),
        _z0_origin: Z0Origin | None = None,
        _fills: Iterable[complex] | None = None,
    ) -> None:
        sweep, matrices = frozen(frequency, np.float64), frozen(data, np.complex128)
        if sweep.ndim != 1 or not sweep.size:
            raise ValueError(f"frequency must have shape (F,) with F > 0, not {sweep.shape}")
        ports = matrices.shape[-1] if matrices.ndim else 0
        if matrices.shape != (len(sweep), ports, ports) or not ports:
            raise ValueError(f"data must have shape ({len(sweep)}, N, N), not {matrices.shape}")
        shape = (len(sweep), ports)
        if propagation is not None:
            propagation = _per_port(propagation, shape, "propagation")
        # A frozen dataclass sets its fields so.
        store = partial(object.__setattr__, self)
        store("frequency", sweep)
        store("data", matrices)
        store("parameter", _parameter(parameter))
        store("z0", _per_port(z0, shape, "z0"))
        store("noise", noise)
        store("mixed_mode", None if mixed_mode is None else modes.mode_order(mixed_mode, ports))
        store("port_names", None if port_names is None else tuple(map(str, _texts(port_names))))
        store("comments", _texts(comments))
        store("information", _texts(information))
        store("wave_definition", known_waves(wave_definition))
        store("propagation", propagation)
        store("version", version)
        store("options", options)
        store("diagnostics", tuple(diagnostics))
        store("_z0_origin", _z0_origin)
        # A reader passes the fills. Old pickles and scikit-rf's networks have only the comments.
        store("_fills", tuple(fills_in(self.comments) if _fills is None else _fills))
        if self.parameter in HYBRID and (ports != 2 or mixed_mode is not None):
            raise ValueError(f"{self.parameter}-parameters need two single-ended ports")
        if noise is not None and ports != 2:
            raise ValueError(f"noise data needs 2 ports, not {ports}")
        if self.port_names is not None and len(self.port_names) != ports:
            raise ValueError(f"{ports} ports need {ports} names, not {len(self.port_names)}")

    @property
    def ports(self) -> int:
        return int(self.data.shape[1])

    @property
    def variables(self) -> dict[str, str]:
        """Give the named values in the comments, as they are written: {"Vce": "3 V"}."""
        from .variables import variables_in

        return variables_in(self.comments)

    @property
    def comment_records(self) -> tuple[Comment, ...]:
        """Return each comment with its `line`, and with its `raw` text as it was written."""
        return as_remarks(self.comments).records()

    @property
    def z0_source(self) -> Z0Source | None:
        """Tell where the reference came from: "default", "option-line", "keyword" or "comments".

        It is None if there was no file, if the reference has changed since, and for an export or
        a table that has columns of references.
        """
        if self._z0_origin is None:
            return None
        source, as_read = self._z0_origin
        z0 = compact_rows(self.z0)
        return source if np.isin(z0[np.isfinite(z0)], as_read).all() else None

    if not TYPE_CHECKING:  # or a type checker would take any name for an attribute

        def __getattr__(self, name):
            advice = f": write {_IN_PLACE_OF[name]}" if name in _IN_PLACE_OF else ""
            raise AttributeError(f"'Network' object has no attribute {name!r}{advice}")

    def __repr__(self) -> str:
        kind = f"{self.ports}-port {'mixed-mode ' if self.mixed_mode else ''}{self.parameter}"
        span = f"{hertz(self.frequency.min())} to {hertz(self.frequency.max())}"
        noise = f", {plural(len(self.noise.frequency), 'noise point')}" if self.noise else ""
        return f"<Network: {kind}, {plural(len(self.frequency), 'point')}, {span}{noise}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and same_fields(self, other)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {each.name: getattr(self, each.name) for each in fields(self)}
        return _unpickle, ({**state, "z0": compact_rows(self.z0)},)

    def __getitem__(self, key: str | tuple[int, int]) -> Complexes:
        """Return one trace: `network["S21"]` or `network[2, 1]`, with ports counted from 1."""
        if isinstance(key, str):
            from .rf.trace_names import entry_named, names_modes

            if names_modes(key) and not self.mixed_mode:
                remedy = "call to_mixed_mode(), or touchstone.quantity() with its pairs"
                raise TraceError(f"this network is single-ended: for {key}, {remedy}")
            row, column = entry_named(self, key, self.parameter)
        elif isinstance(key, tuple) and len(key) == 2:
            row, column = (operator.index(port) - 1 for port in key)
            if not (0 <= row < self.ports and 0 <= column < self.ports):
                raise IndexError(f"ports run from 1 to {self.ports}, so there is no trace {key}")
        else:
            raise TypeError('index a Network with a name, as in ["S21"], or ports, as in [2, 1]')
        return self.data[:, row, column]

    def to(self, parameter: Letter | str) -> "Network":
        """Convert to another kind of matrix.

        Parameters
        ----------
        parameter : "S", "Y", "Z", "H" or "G".

        Returns
        -------
        The same network. TouchstoneError is raised if it has no such matrix.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> load.to("Z")["Z11"].real.round(6)
        array([50., 75.])
        """
        from .rf.parameters import to_parameter

        return self._converted(to_parameter(self, _parameter(parameter)))

    def renormalize(
        self, z0: ArrayLike, *, wave_definition: WaveDefinition | str | None = None
    ) -> "Network":
        """Refer the network to other impedances.

        Parameters
        ----------
        z0 : One value, one for each row, or shape (F, N). It may be complex.
        wave_definition : "power", "pseudo" or "traveling". The default is the network's own.

        Returns
        -------
        The same network on these references.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> abs(load.renormalize(75)["S11"]).round(6)
        array([0.2, 0. ])
        """
        from .rf.parameters import renormalize

        waves = known_waves(wave_definition or self.wave_definition)
        return self._converted(renormalize(self, _per_port(z0, self.z0.shape, "z0"), waves))

    def to_mixed_mode(self, order: str | Iterable[str | Mode]) -> "Network":
        """Convert to differential and common modes.

        Parameters
        ----------
        order : The mode of each row, such as "D1,2 D3,4 C1,2 C3,4" or "S1 D2,3 C2,3".

        Returns
        -------
        The same network, whose traces have names such as "Sdd21".

        Examples
        --------
        >>> pair = touchstone.Network([1e9], [[[0.25, 0], [0, 0.25]]])
        >>> pair.to_mixed_mode("D1,2 C1,2").z0.real
        array([[100.,  25.]])
        """
        from .rf.ports import to_mixed_mode

        return self._converted(to_mixed_mode(self, order))

    def to_single_ended(self) -> "Network":
        """Convert from mixed mode.

        Returns
        -------
        The same network at its single-ended ports, in port order.

        Examples
        --------
        >>> pair = touchstone.Network([1e9], [[[0.25, 0], [0, 0.25]]])
        >>> pair.to_mixed_mode("D1,2 C1,2").to_single_ended().z0.real
        array([[50., 50.]])
        """
        from .rf.ports import to_single_ended

        return self._converted(to_single_ended(self))

    def select(self, ports: Iterable[int | str]) -> "Network":
        """Keep some ports, or renumber them. The others are ended in their references.

        Parameters
        ----------
        ports : Their numbers from 1 or their names, in the order that is wanted.

        Returns
        -------
        A network with these ports.

        Examples
        --------
        >>> pair = touchstone.Network([1e9], [[[0.25, 0], [0, 0.25]]])
        >>> pair.select([2]).ports
        1
        """
        from .rf.port_pairs import keeping_pairing_fault
        from .rf.ports import select

        part = select(self, [ports] if isinstance(ports, str) else ports)
        return keeping_pairing_fault(self, part)

    def sorted(self, *, drop_repeats: bool = False) -> "Network":
        """Put the points in order of frequency.

        Parameters
        ----------
        drop_repeats : Keep only the first point at each frequency.

        Returns
        -------
        The sorted network, with its noise data sorted too.

        Examples
        --------
        >>> touchstone.Network([2, 1], [[[0]], [[0]]]).sorted().frequency
        array([1., 2.])
        """
        from .rf.sweeps import sort

        return sort(self, drop_repeats)

    def crop(self, start: float | str | None = None, stop: float | str | None = None) -> "Network":
        """Keep the points in a band, with its ends.

        Parameters
        ----------
        start, stop : In hertz, or as text such as "2.4GHz". None leaves an end open.

        Returns
        -------
        The cropped network. TouchstoneError is raised if the band has no point.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> load.crop("1.5GHz").frequency
        array([2.e+09])
        """
        from .rf.sweeps import crop
        from .units import parse_frequency

        start, stop = (None if end is None else parse_frequency(end) for end in (start, stop))
        return crop(self, (start, stop))

    def at(self, frequencies: "Frequencies", *, method: Interpolation | str = "auto") -> "Network":
        """Interpolate inside the sweep. An existing point is kept exactly.

        Parameters
        ----------
        frequencies : One or several, in hertz or as text such as "2.4GHz".
        method : "auto" is a cubic through S that follows delays and nulls, and keeps a passive part
            passive. "linear" joins the real and imaginary parts, and "polar" magnitude and phase.

        Returns
        -------
        The network at these frequencies, with noise data at those that its own spans.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> load.at("1.5GHz")["S11"].real.round(6)
        array([0.1])
        """
        from .rf.interpolation import interpolate
        from .units import parse_frequencies

        result = interpolate(self, parse_frequencies(frequencies), method)
        if self.noise and not result.noise:
            warn("the noise data is left out: it spans none of these frequencies")
        return result

    def quality(self) -> "Quality":
        """Score the S-parameters by IEEE 370.

        Returns
        -------
        A `Quality`: passivity, reciprocity and causality, in percent.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> load.quality().passivity
        100.0
        """
        from .quality import quality_of
        from .rf.unmeasured import describe_fills, unmeasured

        if (fills := unmeasured(self)).any():
            warn(f"{describe_fills(self, fills)}. The scores depend on that")
        return quality_of(self.to("S").data)

    def to_skrf(self) -> Any:
        """Convert to a network of scikit-rf, which must be installed.

        Returns
        -------
        A `skrf.Network`, with the references, the names and the noise.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> load.to_skrf().nports
        1
        """
        from .rf import skrf_bridge

        return skrf_bridge.to_skrf(self.to("S"))

    @classmethod
    def from_skrf(cls, network: Any) -> "Network":
        """Convert from a network of scikit-rf.

        Parameters
        ----------
        network : A `skrf.Network`.

        Returns
        -------
        Its S-parameters, with the references, the names and the noise.

        Examples
        --------
        >>> load = touchstone.Network([1e9, 2e9], [[[0]], [[0.2]]])
        >>> touchstone.Network.from_skrf(load.to_skrf()).ports
        1
        """
        from .rf import skrf_bridge

        return cls(**skrf_bridge.network_arguments(network))

    def _converted(self, result: "Network") -> "Network":
        from .rf.unmeasured import flag_mixing

        return flag_mixing(self, result)


def stated_fills(network: Network) -> tuple[complex, ...]:
    """Return the fills: the values that were put in entries which were not measured."""
    return network._fills


def sweeps_of(network: Network) -> list[Floats]:
    """Return the network's frequencies, and those of its noise data if it has any."""
    return [network.frequency, *([network.noise.frequency] if network.noise else [])]


def is_from_skrf(value: object) -> bool:
    return type(value).__module__.startswith("skrf")


def require_network(network: object) -> None:
    if isinstance(network, Network):
        return
    if is_from_skrf(network):
        raise TypeError("this is a scikit-rf network: pass touchstone.Network.from_skrf(network)")
    raise TypeError(f"expected a touchstone.Network, not {type(network).__name__}")


def known_waves(name: str) -> str:
    if name not in WAVE_DEFINITIONS:
        raise ValueError(f"wave_definition must be power, pseudo or traveling, not {name!r}")
    return name


def _parameter(letter: str) -> Parameter:
    if isinstance(letter, Parameter):
        return letter
    if str(letter).upper() not in Parameter.__members__:
        raise ValueError(f"parameter must be S, Y, Z, H or G, not {letter!r}")
    return Parameter(letter.upper())


def _per_port(values: ArrayLike, shape: tuple[int, ...], name: str) -> Complexes:
    array = frozen(values, np.complex128)
    if array.shape == shape:
        return array
    if array.shape == shape[1:] and array.flags.c_contiguous:  # as broadcast_to, but far sooner
        return np.ndarray(shape, array.dtype, array, strides=(0, array.itemsize))
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(
            f"{name} must be one value, one for each of {shape[1]} ports or of shape {shape}, "
            f"not {array.shape}"
        ) from None


def _texts(texts: Iterable[str]) -> tuple[str, ...]:
    if isinstance(texts, Remarks):
        return texts
    return (texts,) if isinstance(texts, str) else tuple(texts)


def _unpickle(state: dict[str, Any]) -> Network:
    return Network(**state)
