import gc

import pytest
from hypothesis import HealthCheck, settings

import sage_primdec  # noqa: F401

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def no_collections():
    """For tests with threads. If one of those collects an object of PARI's, every later use of PARI can crash."""
    gc.disable()
    yield
    gc.collect()
    gc.enable()
