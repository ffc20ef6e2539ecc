import os

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=20, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis mixes in numbers from the source of whichever modules are loaded, so a test's examples
# would depend on the tests that ran before it. There is no setting to turn that off.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(scope="module")
def client():
    from ltbfe.batch._cluster import Where, connected

    with connected(Where(workers=1), 1) as client:
        yield client
