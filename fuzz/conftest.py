import importlib
import pkgutil
from contextlib import suppress

from hypothesis import HealthCheck, Phase, settings

import touchstone

COMMON = {"deadline": None, "suppress_health_check": list(HealthCheck), "print_blob": True}
# Explaining a failure takes seconds, and `find` would spend them on each example that it finds.
PHASES = [phase for phase in Phase if phase != Phase.explain]
SEEDED = {"max_examples": 120, "derandomize": True, "database": None, "phases": PHASES}
settings.register_profile("quick", **SEEDED, **COMMON)
settings.register_profile("thorough", **SEEDED, **COMMON)  # but here `slow` halves no law
settings.register_profile("long", max_examples=6000, derandomize=False, **COMMON)


def pytest_configure(config):
    settings.load_profile(config.getoption("hypothesis_profile") or "quick")
    # Hypothesis draws constants from the modules that are imported so far. With all of them
    # imported, a test's examples do not depend on which tests ran before it.
    for module in pkgutil.walk_packages(touchstone.__path__, "touchstone."):
        if ".freezing." not in module.name:  # only PyInstaller can import its hook
            with suppress(ImportError):  # a wheel is tested without the extras
                importlib.import_module(module.name)
