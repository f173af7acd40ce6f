"""Warn of a file that is legal, but that the next tool is likely to get wrong."""

from collections.abc import Iterator

from ..model.diagnostics import plural
from ..model.network import Network
from ..text.filenames import ports_in_name
from .plan import Plan, fits_version_1


def cautions(network: Network, plan: Plan, name: str | None) -> Iterator[str]:
    """Yield a warning for each risk in writing this file. `name` is None for a stream."""
    is_normalised = not plan.has_keywords and set(plan.references) != {1}
    if is_normalised and network.parameter in ("Y", "H", "G"):
        yield (
            f"scikit-rf misreads {network.parameter}-parameters in version 1: "
            "write version 2.0, or the portable form"
        )
    elif is_normalised and network.parameter == "Z" and len(set(plan.references)) > 1:
        yield (
            "scikit-rf misreads Z-parameters with unequal references in version 1.1: "
            "write version 2.0, or the portable form"
        )
    if name:
        yield from _of_the_name(network, plan, name)


def _of_the_name(network: Network, plan: Plan, name: str) -> Iterator[str]:
    ports, named = network.ports, ports_in_name(name)
    if named and named != ports:
        yield f"the name says {plural(named, 'port')}, but the network has {ports}"
    elif plan.portable and not name.endswith(f".s{ports}p"):
        yield f"some readers refuse a name that does not end in .s{ports}p, in lower case"
    elif not named and not plan.has_keywords:
        yield (
            "other readers take a version 1 file's port count from its name: "
            f"end it in .s{ports}p, or write version 2.0"
        )
    elif named and plan.has_keywords and _version_1_serves(network, plan):
        yield (
            f"this .s{ports}p file is version {plan.version}, which many readers refuse: "
            "version 1.0 can hold the same network"
        )


def _version_1_serves(network: Network, plan: Plan) -> bool:
    """Return whether version 1.0 can hold the network, in a form that scikit-rf reads rightly."""
    noise_starts_at_the_end = network.noise and network.noise.frequency[0] == network.frequency[-1]
    is_read_rightly = network.parameter in ("S", "Z") and not noise_starts_at_the_end
    return is_read_rightly and fits_version_1(network, plan)
