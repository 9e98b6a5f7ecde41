"""PostgreSQL clusters of the tests' own, each in a temporary folder on a Unix socket."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

LOCALES = ["en_US", "sv_SE", "cs_CZ", "fr_CA", "es_ES", "tr_TR"]
PACKAGES = """nlscore nlscore_data nlscore_nt4_2003 nlscore_vista_2008r2 nlscore_win8_plus nlscore_win11
attr attrs pluggy importlib_resources platformdirs"""


class Cluster(NamedTuple):
    folder: Path

    def connect(self, database="postgres", user="nlscore", **options):
        import psycopg

        return psycopg.connect(host=str(self.folder), dbname=database, user=user, autocommit=True, **options)


def _programs():
    if not os.environ.get("NLSCORE_TEST_POSTGRESQL"):
        pytest.skip("this starts a PostgreSQL server; set NLSCORE_TEST_POSTGRESQL=1")
    pytest.importorskip("psycopg")
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    if not (initdb := next(filter(None, found), None)) or not Path("/usr/share/i18n/locales").is_dir():
        pytest.skip("PostgreSQL or the sources of the C library's locales are not installed")
    return Path(initdb).parent


def _copy_nlscore(target):
    for package in PACKAGES.split():
        shutil.copytree(next(iter(find_spec(package).submodule_search_locations)), target / package)
    (record := target / "nlscore-0.dist-info").mkdir()
    for name in ("METADATA", "entry_points.txt"):
        (record / name).write_text(
            distribution("nlscore").read_text(name) or "Name: nlscore\n", encoding="utf-8"
        )


@contextmanager
def running():
    """The system's PostgreSQL, with the C library's locales and an nlscore for PL/Python."""
    programs = _programs()
    with tempfile.TemporaryDirectory(prefix="nlscore-pg-") as name:
        folder = Path(name)
        (folder / "locales").mkdir()
        for locale in LOCALES:
            subprocess.run(
                ["localedef", "-i", locale, "-f", "UTF-8", folder / "locales" / f"{locale}.UTF-8"], check=True
            )
        # The server's user may be unable to read the installed one.
        _copy_nlscore(folder / "python")
        environment = {
            "LOCPATH": f"{name}/locales",
            "NLSCORE_HOME": f"{name}/home",
            "PYTHONPATH": f"{name}/python",
        }
        with (
            _serving(programs, folder, "en_US.UTF-8", environment) as cluster,
            mock.patch.dict(os.environ, LOCPATH=environment["LOCPATH"]),
        ):
            yield cluster


@contextmanager
def running_18():
    """A version that takes ICU rules, and has LIKE under a nondeterministic collation."""
    if not (programs := os.environ.get("NLSCORE_TEST_POSTGRESQL_18")):
        pytest.skip(
            "this needs PostgreSQL 18; set NLSCORE_TEST_POSTGRESQL_18 to what .ci/postgresql-18 prints"
        )
    pytest.importorskip("psycopg")
    with (
        tempfile.TemporaryDirectory(prefix="nlscore-pg-") as name,
        _serving(Path(programs), Path(name), "C.UTF-8", {}) as cluster,
    ):
        yield cluster


@contextmanager
def _serving(programs, folder, locale, environment):
    import pwd

    # The server refuses to run as root.
    user = pwd.getpwnam("nobody").pw_uid if os.geteuid() == 0 else os.geteuid()
    for path in (folder, *folder.rglob("*")):
        os.chown(path, user, -1)
    environment = environment | {"PATH": os.defpath}

    def run(program, *arguments):
        command = [programs / program, "-D", folder / "data", *arguments]
        subprocess.run(command, check=True, cwd=folder, env=environment, user=user, stdout=subprocess.DEVNULL)

    run("initdb", "--no-sync", "--auth=trust", "--username=nlscore", f"--locale={locale}")
    run("pg_ctl", "start", "-l", folder / "log", "-o", f"-F -k {folder} -c listen_addresses=")
    try:
        yield Cluster(folder)
    finally:
        run("pg_ctl", "stop", "-m", "immediate")


def load(connection, values, kind="text"):
    """The temporary table `t`, with each value under its index."""
    connection.execute(f"CREATE TEMPORARY TABLE t (id int, v {kind})")
    with connection.cursor().copy("COPY t FROM STDIN") as copy:
        for row in enumerate(values):
            copy.write_row(row)
