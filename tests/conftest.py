import os

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers
from rig import LENGTHS, Rig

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

    with connected(Where(workers=1), 1) as (client, _):
        yield client


@pytest.fixture
def rig(tmp_path):
    yield (rig := Rig(tmp_path))
    rig.stop()


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    rig = Rig(tmp_path_factory.mktemp("undisturbed"))
    assert "48 of 48 cases" in rig.finish()
    assert sorted(length for _, length in rig.solved()) == LENGTHS
    return rig
