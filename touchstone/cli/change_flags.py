"""The changes that `convert` makes to a network, and the words that record them."""

import argparse
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ..model.diagnostics import hertz, ohms
from ..model.modes import mode_references
from ..model.network import Network
from ..model.records import INTERPOLATIONS, Parameter
from . import flag_types
from .common import UsageError

_MOST_STEPS = 10**7


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("changes to the network, made in this order")
    add = group.add_argument
    add("--drop-noise", action="store_true", help="leave out the noise data")
    add("--sort", action="store_true", help="put the points in order of frequency")
    add(
        "--drop-repeats",
        action="store_true",
        help="sort, and keep the first point at each frequency",
    )
    add("--band", type=flag_types.band, metavar="F:F", help="keep the points in a band: 1GHz:3GHz")
    add(
        "--at",
        action="extend",
        type=flag_types.frequencies,
        metavar="F,F",
        help="interpolate at these frequencies",
    )
    add("--step", type=flag_types.frequency, metavar="F", help="interpolate in equal steps: 10MHz")
    add(
        "--interpolation",
        type=str.lower,
        choices=INTERPOLATIONS,
        help="for --at and --step (default: auto)",
    )
    add("--single-ended", action="store_true", help="convert from mixed mode")
    add(
        "--select",
        type=flag_types.ports,
        metavar="PORTS",
        help="keep these ports, in this order: 3,1 or 1-4 or their names; "
        "or some of the modes of --mixed-mode: D1,3,D2,4 (was --ports)",
    )
    add("--ports", dest="select", type=flag_types.ports, help=argparse.SUPPRESS)
    add(
        "--reference",
        type=flag_types.resistances,
        metavar="OHMS",
        help="renormalise to one resistance, or one for each single-ended port: 50,75",
    )
    add("--mixed-mode", metavar="ORDER", help="convert to these modes: 'D1,2 C1,2'")
    add("--parameter", type=str.upper, choices=[each.value for each in Parameter])


def check_arguments(options: argparse.Namespace) -> None:
    if options.at and (options.step is not None or options.band):
        raise UsageError("--at gives the frequencies itself, so leave out --step and --band")
    references = set(options.reference or [50.0])
    is_plain = len(references) == 1 and references.pop().is_integer() and not options.mixed_mode
    if options.portable and not (is_plain or _selects_modes(options)):
        raise UsageError("the portable form is single-ended, with one whole number of ohms")
    if options.portable and options.parameter not in (None, "S"):
        raise UsageError("the portable form holds S-parameters, so leave out --parameter")
    if options.interpolation and not options.at and options.step is None:
        raise UsageError("--interpolation needs --at or --step")
    if options.step is not None and options.step <= 0:
        raise UsageError("--step must be above zero")


def apply_changes(network: Network, options: argparse.Namespace) -> tuple[Network, list[str]]:
    """The network as the flags ask, and a few words for each change."""
    done: list[str] = []

    def change(result: Network, words: str) -> Network:
        if result is not network:
            done.append(words)
        return result

    if options.drop_noise and network.noise:
        network = change(replace(network, noise=None), "noise left out")
    if options.sort or options.drop_repeats:
        words = "sorted, without repeats" if options.drop_repeats else "sorted"
        network = change(network.sorted(drop_repeats=options.drop_repeats), words)
    if options.at or options.step:
        wanted = sorted(set(options.at)) if options.at else _steps(network, options)
        method = options.interpolation or "auto"
        words = f"interpolated at {len(wanted):,} frequencies ({method})"
        network = change(network.at(wanted, method=method), words)
    elif options.band:
        result = network.crop(*options.band)
        span = f"{hertz(result.frequency.min())} to {hertz(result.frequency.max())}"
        network = change(result, f"cropped to {span}")
    if options.single_ended:
        network = change(network.to_single_ended(), "single-ended from mixed mode")
    # H and G exist only for two single-ended ports, so they are left first and entered last.
    parameter = network.parameter
    if options.parameter in ("S", "Y", "Z") and parameter in ("H", "G"):
        network = network.to(options.parameter)
    selects_modes = _selects_modes(options)
    if options.select and not selects_modes:
        words = f"ports {','.join(map(str, options.select))} of {network.ports}"
        network = change(network.select(options.select), words)
    if options.reference:
        words = f"renormalised to {','.join(map(ohms, options.reference))} ohm"
        network = change(_renormalized(network, options.reference), words)
    if options.mixed_mode:
        network = change(network.to_mixed_mode(options.mixed_mode), f"modes {options.mixed_mode}")
    if selects_modes:
        words = f"modes {' '.join(map(str, options.select))} alone"
        network = change(network.select(options.select), words)
    if options.parameter and options.parameter != parameter:
        network = network.to(options.parameter)
        done.append(f"{parameter} to {options.parameter}")
    return network, done


def _selects_modes(options: argparse.Namespace) -> bool:
    """Whether --select can only mean rows of what --mixed-mode gives, and so must follow it."""
    if not options.select or not options.mixed_mode:
        return False
    return len(options.select) < len(options.mixed_mode.split())


def _steps(network: Network, options: argparse.Namespace) -> list[float]:
    """From the start of the band or the sweep. Decimals keep a step of 0.1 from drifting."""
    low, high = options.band or (None, None)
    ends = (
        network.frequency.min() if low is None else low,
        network.frequency.max() if high is None else high,
    )
    start, stop, step = (Decimal(repr(float(each))) for each in (*ends, options.step))
    if not 0 <= (stop - start) / step <= _MOST_STEPS:
        raise UsageError(f"--step must give from 1 to {_MOST_STEPS:,} points")
    return [float(start + number * step) for number in range(int((stop - start) / step) + 1)]


def _renormalized(network: Network, resistances: list[float]) -> Network:
    if len(resistances) not in (1, network.ports):
        raise UsageError(f"--reference needs one value or {network.ports}, not {len(resistances)}")
    z0 = np.broadcast_to(np.array(resistances, complex), network.ports)
    try:
        rows = mode_references(network.mixed_mode, z0) if network.mixed_mode else z0
    except ValueError as error:
        raise UsageError(f"--reference: {error}") from None
    return network.renormalize(rows)
