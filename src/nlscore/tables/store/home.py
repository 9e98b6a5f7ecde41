"""Where installed tables and their cache lie. `NLSCORE_HOME` moves both."""

import os
from pathlib import Path


def store_folder() -> Path:
    if home := os.environ.get("NLSCORE_HOME"):
        return Path(home, "tables").expanduser()
    import platformdirs

    return platformdirs.user_data_path("nlscore", appauthor=False) / "tables"


def cache_folder() -> Path:
    if home := os.environ.get("NLSCORE_HOME"):
        return Path(home, "cache").expanduser()
    import platformdirs

    return platformdirs.user_cache_path("nlscore", appauthor=False)
