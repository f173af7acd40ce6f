from hypothesis import HealthCheck, settings

COMMON = {"deadline": None, "suppress_health_check": list(HealthCheck), "print_blob": True}
settings.register_profile("quick", max_examples=120, derandomize=True, database=None, **COMMON)
settings.register_profile("long", max_examples=6000, derandomize=False, **COMMON)


def pytest_configure(config):
    settings.load_profile(config.getoption("hypothesis_profile") or "quick")
