"""Runs the command in a fork of an interpreter that has already imported it.

The fork is a process like any other, with its own streams, folder, environment and exit status. Only the
imports are saved, which are most of a short command's time. As a script, this file is the server, or a
stand-in for `nlscore` in a shell; so it imports little.
"""

import marshal
import os
import socket
import sys

ADDRESS = "NLSCORE_TEST_WARM_SOCKET"
# The first would run the command, and the others need extras, whose threads do not survive a fork.
_LEFT_OUT = ("__main__", "integrations.", "parquet", "icu", "live.")
_LIBRARIES = (
    "doctest",
    "runpy",
    "charset_normalizer",
    "filelock",
    "jinja2",
    "openpyxl",
    "platformdirs",
    "rich.progress",
)


def call(address, module, arguments, streams, environment, folder):
    """The exit status of `python -m MODULE`, which is given `streams` as its descriptors 0, 1 and 2."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(address)
        socket.send_fds(connection, [b"."], streams)
        connection.sendall(marshal.dumps((module, arguments, environment, folder)))
        connection.shutdown(socket.SHUT_WR)
        return int(connection.recv(16))


def _import_everything():
    import gc
    import pkgutil
    from importlib import import_module
    from importlib.metadata import entry_points

    import nlscore

    for module in pkgutil.walk_packages(nlscore.__path__, "nlscore."):
        if not any(part in module.name for part in _LEFT_OUT):
            import_module(module.name)
    for name in (*_LIBRARIES, *(plugin.module for plugin in entry_points(group="nlscore"))):
        import_module(name)
    _read_bundled_tables()
    gc.freeze()


def _read_bundled_tables():
    """Most commands need some of these. Nothing that depends on the store may be remembered."""
    from nlscore.collation.doubts.warning import quietly
    from nlscore.sides import collator_for
    from nlscore.tables.store import remembered_by_release

    with quietly():
        for side in ("10", "xp", "explorer", "Latin1_General_CI_AS", "Latin1_General_100_CI_AS", "uca"):
            collator_for(side).doubts(["a"])
    remembered_by_release.clear()


def _run_command(connection):
    import gc
    import runpy
    import tempfile
    import traceback

    _, streams, _, _ = socket.recv_fds(connection, 1, 3)
    with connection.makefile("rb") as request:
        module, arguments, environment, folder = marshal.loads(request.read())
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    sys.stdin, sys.stdout, sys.stderr = (
        os.fdopen(number, mode, encoding="utf-8", closefd=False) for number, mode in enumerate("rww")
    )
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    sys.argv[:], tempfile.tempdir = [module, *arguments], None
    try:
        runpy.run_module(module, run_name="__main__")
    except SystemExit as stop:
        status = stop.code
    except BaseException:
        traceback.print_exc()
        status = 1
    gc.collect()
    sys.stdout.flush()
    sys.stderr.flush()
    return status


def _serve(address):
    """Until standard input closes, as it does however the tests end."""
    import select
    import signal

    _import_everything()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    listener = socket.socket(socket.AF_UNIX)
    listener.bind(address)
    listener.listen()
    print("ready", flush=True)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                try:
                    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                    connection.sendall(b"%d" % _run_command(connection))
                finally:
                    os._exit(0)


if __name__ == "__main__":
    if ADDRESS in os.environ:
        sys.exit(call(os.environ[ADDRESS], "nlscore", sys.argv[1:], [0, 1, 2], dict(os.environ), os.getcwd()))  # noqa: PTH109
    _serve(sys.argv[1])
