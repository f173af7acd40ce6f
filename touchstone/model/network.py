"""A network's matrices by frequency, in physical units, and what can be made of them."""

import operator
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import modes
from .arrays import Complexes, Floats, Ints, frozen, make_readonly, same_fields
from .diagnostics import Diagnostic, hertz, plural, quoted, refusal, warn
from .modes import Mode
from .noise import Noise
from .quality import Quality, quality_of
from .records import OptionLine, Parameter
from .remarks import Remarks, outdated
from .rf import conversions, interpolation
from .rf.port_pairs import Pairs, mode_descriptors, suggests_other_pairs
from .rf.trace_names import listed_traces, names_modes, trace_index, trace_name
from .rf.unmeasured import surely_unmeasured
from .variables import variables_in

_HYBRID = (Parameter.H, Parameter.G)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Network:
    """An N-port at F frequencies. `data[:, 1, 0]` is X21, and `z0[:, i]` the reference of row i."""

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

    __iter__ = None  # or Python would iterate by calling __getitem__ with 0, 1, 2

    def __init__(
        self,
        frequency: ArrayLike,
        data: ArrayLike,
        *,
        parameter: str = "S",
        z0: ArrayLike = 50,
        noise: Noise | None = None,
        mixed_mode: str | Iterable[str | Mode] | None = None,
        port_names: Iterable[str] | None = None,
        comments: Iterable[str] = (),
        information: Iterable[str] = (),
        wave_definition: str = "power",
        propagation: ArrayLike | None = None,
        version: str | None = None,
        options: OptionLine | None = None,
        diagnostics: Iterable[Diagnostic] = (),
    ) -> None:
        sweep, matrices = frozen(frequency, np.float64), frozen(data, np.complex128)
        if sweep.ndim != 1 or not sweep.size:
            raise ValueError(f"frequency must have shape (F,) with F > 0, not {sweep.shape}")
        ports = matrices.shape[-1] if matrices.ndim else 0
        if matrices.shape != (len(sweep), ports, ports) or not ports:
            raise ValueError(f"data must have shape ({len(sweep)}, N, N), not {matrices.shape}")
        shape = (len(sweep), ports)
        vars(self).update(
            frequency=sweep,
            data=matrices,
            parameter=_parameter(parameter),
            z0=_per_port(z0, shape, "z0"),
            noise=noise,
            mixed_mode=None if mixed_mode is None else modes.mode_order(mixed_mode, ports),
            port_names=None if port_names is None else tuple(map(str, _texts(port_names))),
            comments=_texts(comments),
            information=_texts(information),
            wave_definition=known_waves(wave_definition),
            propagation=None
            if propagation is None
            else _per_port(propagation, shape, "propagation"),
            version=version,
            options=options,
            diagnostics=tuple(diagnostics),
        )
        if self.parameter in _HYBRID and (ports != 2 or mixed_mode is not None):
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
        """Named values from the comments, as they are written: {"Vce": "3 V"}."""
        return variables_in(self.comments)

    def __repr__(self) -> str:
        kind = f"{self.ports}-port {'mixed-mode ' if self.mixed_mode else ''}{self.parameter}"
        span = f"{hertz(self.frequency.min())} to {hertz(self.frequency.max())}"
        noise = f", {plural(len(self.noise.frequency), 'noise point')}" if self.noise else ""
        return f"<Network: {kind}, {plural(len(self.frequency), 'point')}, {span}{noise}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and same_fields(self, other)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {field.name: getattr(self, field.name) for field in fields(self)}
        return _unpickle, ({**state, "z0": self._z0_rows()},)

    def __getitem__(self, key: str | tuple[int, int]) -> Complexes:
        """One trace: `network["S21"]` or `network[2, 1]`, with ports counted from 1."""
        if isinstance(key, str):
            if names_modes(key) and not self.mixed_mode:
                remedy = "call to_mixed_mode(), or touchstone.quantity() with its pairs"
                raise KeyError(f"this network is single-ended: for {key}, {remedy}")
            row, column = self._entry(key)
        elif isinstance(key, tuple) and len(key) == 2:
            row, column = (operator.index(port) - 1 for port in key)
            if not (0 <= row < self.ports and 0 <= column < self.ports):
                raise IndexError(f"ports run from 1 to {self.ports}, so there is no trace {key}")
        else:
            raise TypeError('index a Network with a name, as in ["S21"], or ports, as in [2, 1]')
        return self.data[:, row, column]

    def to(self, parameter: str) -> "Network":
        """The same network as S, Y, Z, H or G parameters."""
        target = _parameter(parameter)
        if target == self.parameter:
            return self
        if target in _HYBRID and (self.ports != 2 or self.mixed_mode):
            raise refusal("cannot-convert", f"{target}-parameters need two single-ended ports")
        # A second conversion starts where the first did, whose rounding could hide a singularity.
        origin: Network = vars(self).get("_origin", self)
        data = origin.data
        if target != origin.parameter:
            data = origin._rebased(target, self._z0_rows(), self.wave_definition)
        result = self._changed(data=data, parameter=target)
        vars(result)["_origin"] = origin
        return result

    def renormalize(self, z0: ArrayLike, *, wave_definition: str | None = None) -> "Network":
        """The same network referred to `z0`: one value, one for each row, or shape (F, N)."""
        waves = known_waves(wave_definition or self.wave_definition)
        new = self._changed(z0=_per_port(z0, self.z0.shape, "z0"), wave_definition=waves)
        if not np.isfinite(new._z0_rows()).all() or not new._z0_rows().all():
            raise refusal("cannot-convert", "a reference must be finite and not zero")
        if self.parameter == Parameter.S and not self._has_references_of(new):
            new = replace(new, data=self._rebased(Parameter.S, new._z0_rows(), waves))
        source = new.z0[0, 0]
        # Noise has one real reference of its own, so it follows port 1 only where it can.
        if self.noise and source.real > 0 and (new.z0[:, 0] == source.real).all():
            new = replace(new, noise=self.noise.renormalize(source.real))
        return new

    def to_mixed_mode(self, order: str | Iterable[str | Mode]) -> "Network":
        """The network in the modes of `order`, such as "D1,2 D3,4 C1,2 C3,4"."""
        if self.parameter in _HYBRID:
            raise refusal("cannot-convert", "mixed mode needs S, Y or Z: convert to one first")
        single = self.to_single_ended()
        single._warn_of_unmeasured()
        with _conversion():
            rows = modes.mode_order(order, self.ports)
        with _conversion(": renormalize first"):
            z0 = modes.mode_references(rows, single._z0_rows())
            data = make_readonly(modes.to_modes(single.data, self.parameter, rows))
        return self._changed(data=data, z0=z0, mixed_mode=rows, propagation=None)

    def to_single_ended(self) -> "Network":
        """The network at its single-ended ports, in port order."""
        if self.mixed_mode is None:
            return self
        self._warn_of_unmeasured()
        with _conversion(": renormalize first"):
            z0 = modes.port_references(self.mixed_mode, self._z0_rows())
            data = make_readonly(modes.from_modes(self.data, self.parameter, self.mixed_mode))
        return self._changed(data=data, z0=z0, mixed_mode=None, propagation=None)

    def select(self, ports: Iterable[int | str]) -> "Network":
        """These ports, by name or from 1, in this order. The others end in their references."""
        rows = [self._row(port) for port in ([ports] if isinstance(ports, str) else ports)]
        if not rows or len(set(rows)) < len(rows) or min(rows) < 0 or max(rows) >= self.ports:
            raise refusal("cannot-convert", f"select different ports from 1 to {self.ports}")
        if rows == list(range(self.ports)):
            return self
        whole = len(rows) == self.ports
        if self.parameter in _HYBRID and not whole:
            raise refusal("cannot-convert", "one port has no H or G: convert to S, Y or Z first")
        if self.noise:
            warn("the noise data is left out: it holds only for ports 1 and 2 in that order")

        # Leaving out rows of S terminates ports; of Z or Y, it would open or short them.
        if self.parameter in _HYBRID:  # H with its ports swapped is G, seen from the other side
            data = self.to("G" if self.parameter == Parameter.H else "H").data[:, ::-1, ::-1]
        elif whole or self.parameter == Parameter.S:
            data = self.data.take(rows, axis=1).take(rows, axis=2)
        else:
            z0 = self._z0_rows()
            data = conversions.terminated(self.data, self.parameter, z0, rows, self.frequency)
        names, order = self.port_names and [self.port_names[row] for row in rows], None
        if self.mixed_mode and whole:
            names, order = self.port_names, tuple(self.mixed_mode[row] for row in rows)
        elif self.mixed_mode:
            names = [str(self.mixed_mode[row]) for row in rows]
        return self._changed(
            data=make_readonly(np.ascontiguousarray(data)),
            z0=self._z0_rows()[:, rows],
            noise=None,
            mixed_mode=order,
            port_names=names,
            propagation=None if self.propagation is None else self.propagation[:, rows],
        )

    def sorted(self, *, drop_repeats: bool = False) -> "Network":
        """The points in order of frequency. `drop_repeats` keeps the first at each frequency."""
        noise = self.noise
        noise = noise and interpolation.noise_points(noise, _order(noise.frequency, drop_repeats))
        return replace(self._points(_order(self.frequency, drop_repeats)), noise=noise)

    def crop(self, start: float | None = None, stop: float | None = None) -> "Network":
        """The points from `start` to `stop` in hertz, ends included. None leaves an end open."""
        low, high = -np.inf if start is None else start, np.inf if stop is None else stop
        kept = ((low <= self.frequency) & (self.frequency <= high)).nonzero()[0]
        if not len(kept):
            span = f"{hertz(self.frequency.min())} to {hertz(self.frequency.max())}"
            raise refusal("cannot-convert", f"no point is in this band: the sweep is {span}")
        noise = self.noise
        if noise:
            in_band = (low <= noise.frequency) & (noise.frequency <= high)
            if not (noise := interpolation.noise_points(noise, in_band.nonzero()[0])):
                warn("the noise data is left out: it has no point in this band")
        return replace(self._points(kept), noise=noise)

    def at(self, frequencies: ArrayLike) -> "Network":
        """The network at these frequencies in hertz, which must lie inside the sweep.

        Magnitude and unwrapped phase are interpolated, and an existing point is kept exactly.
        Noise is given at those of the frequencies that the noise data spans.
        """
        result = self._at(interpolation.wanted_frequencies(frequencies))
        if self.noise and not result.noise:
            warn("the noise data is left out: it spans none of these frequencies")
        return result

    def quality(self) -> Quality:
        """IEEE 370's passivity, reciprocity and causality of the S-parameters, in percent."""
        return quality_of(self.to("S").data)

    def to_skrf(self) -> Any:
        """The network as a `skrf.Network`, with references, names and noise."""
        from .rf import skrf_bridge

        return skrf_bridge.to_skrf(**vars(self.to("S")))

    @classmethod
    def from_skrf(cls, network: Any) -> "Network":
        """A `skrf.Network` as S-parameters, with references, names and noise."""
        from .rf import skrf_bridge

        return cls(**skrf_bridge.network_arguments(network))

    def _z0_rows(self) -> Complexes:
        """`z0`, as a single row where it is a broadcast view."""
        return self.z0 if self.z0.strides[0] else self.z0[:1]

    def _changed(self, **changes: Any) -> "Network":
        """A copy with other values, of which the comments may no longer be true."""
        return replace(self, comments=outdated(self.comments), **changes)

    def _points(self, kept: Ints) -> "Network":
        z0 = self._z0_rows()
        return replace(
            self,
            frequency=self.frequency[kept],
            data=make_readonly(self.data[kept]),
            z0=z0 if len(z0) == 1 else z0[kept],
            propagation=None if self.propagation is None else self.propagation[kept],
        )

    def _at(self, wanted: Floats) -> "Network":
        between = interpolation.locate(self.frequency, wanted)
        data, coarse = interpolation.matrices_at(self.data, between)
        if coarse:
            point, row, column = coarse
            name = trace_name(self.parameter, self.ports, self.mixed_mode, row, column)
            warn(
                f"the sweep is too coarse to tell the phase at {hertz(wanted[point])}: {name} "
                "turns by more than 90 degrees between the points on either side"
            )
        z0 = self._z0_rows()
        return replace(
            self,
            frequency=wanted,
            data=make_readonly(data),
            z0=z0[0] if len(z0) == 1 else between.linear(z0),
            noise=self.noise and interpolation.noise_at(self.noise, wanted),
            propagation=None if self.propagation is None else between.linear(self.propagation),
        )

    def _entry(self, name: str) -> tuple[int, int]:
        row, column = trace_index(name, self.parameter, self.ports, self.mixed_mode)
        if self.mixed_mode and not names_modes(name):
            kind = trace_name(self.parameter, self.ports, self.mixed_mode, row, column)
            warn(f"this network is mixed-mode, so {name} is its {kind}: ask for that by name")
        return row, column

    def _paired(self, pairs: Pairs | None) -> "Network":
        """This single-ended network in the modes of these pairs."""
        if pairs is None and suggests_other_pairs(self.to("S").data, self.frequency):
            warn(
                "the pairs are taken to be 1,2 and 3,4, but the through paths are 1 to 2 and 3 to "
                "4, which suggests pairs=\"1,3 2,4\" (--pairs '1,3 2,4')"
            )
        return replace(self, noise=None).to_mixed_mode(mode_descriptors(pairs, self.ports))

    def _row(self, port: int | str) -> int:
        """From 0. The rows of a mixed-mode network are named by their descriptors."""
        if not isinstance(port, str):
            return operator.index(port) - 1
        names = [str(name) for name in self.mixed_mode or self.port_names or ()]
        if names.count(port) != 1:
            known = ", ".join(map(quoted, names[:8])) if names else "they have no names"
            fault = "more than one port is" if port in names else "no port is"
            raise refusal("cannot-convert", f"{fault} named {quoted(port)}: {known}")
        return names.index(port)

    def _has_references_of(self, other: "Network") -> bool:
        same_waves = self.wave_definition == other.wave_definition
        return same_waves and bool((self._z0_rows() == other._z0_rows()).all())

    def _warn_of_unmeasured(self) -> None:
        if self.parameter != Parameter.S:
            return
        for fill, entries in surely_unmeasured(self.data).items():
            names = listed_traces(self.parameter, self.mixed_mode, entries)
            warn(
                f"{names}: {fill} at every point, as an analyser fills what it did not measure. "
                "This conversion mixes that into the other entries"
            )

    def _rebased(self, parameter: Parameter, z0: Complexes, waves: str) -> Complexes:
        self._warn_of_unmeasured()
        old = conversions.port_basis(self.parameter, self._z0_rows(), self.wave_definition)
        new = conversions.port_basis(parameter, z0, waves)
        return make_readonly(conversions.rebased(self.data, old, new, self.frequency, parameter))


def require_network(network: object) -> None:
    if isinstance(network, Network):
        return
    if type(network).__module__.startswith("skrf"):
        raise TypeError("this is a scikit-rf network: pass touchstone.Network.from_skrf(network)")
    raise TypeError(f"expected a touchstone.Network, not {type(network).__name__}")


def known_waves(name: str) -> str:
    if name not in conversions.WAVE_DEFINITIONS:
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


def _order(frequency: Floats, drop_repeats: bool) -> Ints:
    if drop_repeats:
        return np.unique(frequency, return_index=True)[1]
    return np.argsort(frequency, kind="stable")


@contextmanager
def _conversion(remedy: str = "") -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except ValueError as error:
        raise refusal("cannot-convert", f"{error}{remedy}") from None


def _unpickle(state: dict[str, Any]) -> Network:
    return Network(**state)
