from uuid import uuid4

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_folders(tmp_path_factory, monkeypatch):
    """Keep the tests out of the user's own cache and pairings, and out of each other's pairings."""
    monkeypatch.setenv("INKDOT_CONFIG", str(tmp_path_factory.getbasetemp() / "config" / uuid4().hex))
    monkeypatch.delenv("INKDOT_WIFI_PASSWORD", raising=False)
    monkeypatch.setenv("INKDOT_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def cached_compiler(monkeypatch):
    """`flash` takes what mpy-cross has made of the same source before."""
    from inkdot_host.install._compiler import compiler_flags, preprocess
    from tests.support.crosscompile import compile_module

    def compiled(path, source, arch):
        return compile_module(preprocess(source.decode(), arch), path, arch, compiler_flags(path))

    monkeypatch.setattr("inkdot_host.install._contents.compile_module", compiled)
