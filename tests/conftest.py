import gc
import os
import tempfile

import pytest
from hypothesis import HealthCheck, settings

from support.effort import THOROUGH, scaled

# Collecting thousands of tests makes many objects and little garbage.
gc.set_threshold(100_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=scaled(100),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_configure(config):
    # Tables that the developer has installed must not reach the tests.
    home = tempfile.TemporaryDirectory(prefix="nlscore-home-")
    config.add_cleanup(home.cleanup)
    os.environ["NLSCORE_HOME"] = home.name


def pytest_collection_modifyitems(config, items):
    """Each case of a test that runs the command costs a process, so a plain run takes only the first."""
    if THOROUGH:
        return
    seen, kept, left = set(), [], []
    for item in items:
        is_repeat = item.function in seen and "run" in item.function.__code__.co_names
        (left if is_repeat else kept).append(item)
        seen.add(item.function)
    items[:] = kept
    config.hook.pytest_deselected(items=left)


@pytest.fixture
def save(tmp_path):
    """Write text as UTF-8, or bytes as they are, and give the path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def cluster():
    from support import postgresql

    with postgresql.running() as running:
        yield running
