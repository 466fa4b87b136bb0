import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    """Keep the tests out of the user's own cache folder."""
    monkeypatch.setenv("INKDOT_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))
