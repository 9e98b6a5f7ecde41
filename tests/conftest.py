import os
import tempfile

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_configure(config):
    # Tables that the developer has installed must not reach the tests.
    home = tempfile.TemporaryDirectory(prefix="nlscore-home-")
    config.add_cleanup(home.cleanup)
    os.environ["NLSCORE_HOME"] = home.name
