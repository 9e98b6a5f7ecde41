"""Running the command as a user does."""

import atexit
import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from support import warm
from support.effort import THOROUGH

# A thorough run starts every command afresh, so that a missing import cannot hide.
FORKS = sys.platform == "linux" and not THOROUGH
_READ_AT_START_UP = ("PYTHON", "LC_", "LANG", "LOCPATH", "NLSCORE_PURE_PYTHON")


def run(*arguments, stdin=b"", env=None, module="nlscore", **options):
    """Run the command. Its output is bytes, and a traceback fails the test."""
    arguments = list(map(str, arguments))
    data = stdin.encode() if isinstance(stdin, str) else stdin
    environment = os.environ | (env or {})
    if FORKS and set(options) <= {"cwd"} and _start_up_of(environment) == _START_UP:
        result = _run_forked(module, arguments, data, environment, Path(options.get("cwd", ".")).absolute())
    else:
        command = [sys.executable, "-m", module, *arguments]
        result = subprocess.run(command, input=data, capture_output=True, env=environment, **options)
    assert b"Traceback" not in result.stderr, result.stderr.decode()
    return result


def for_a_shell(script):
    """The script, with `nlscore` as quick in it as in `run`."""
    if not FORKS:
        return script
    client = shlex.join([sys.executable, "-IS", warm.__file__])
    return f'nlscore() {{ {warm.ADDRESS}={shlex.quote(_server())} {client} "$@"; }}\n{script}'


def _start_up_of(environment):
    return {name: value for name, value in environment.items() if name.startswith(_READ_AT_START_UP)}


_START_UP = _start_up_of(os.environ)
_ENVIRONMENT = dict(os.environ)


@cache
def _server():
    held = ExitStack()
    atexit.register(held.close)
    address = f"{held.enter_context(tempfile.TemporaryDirectory(dir='/tmp'))}/socket"
    # With `-c`, this folder's modules stay off the path.
    script = f"import runpy; runpy.run_path({warm.__file__!r}, run_name='__main__')"
    environment = _ENVIRONMENT | {"NLSCORE_HOME": f"{address}.home"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    server = subprocess.Popen([sys.executable, "-c", script, address], env=environment, **pipes)
    assert held.enter_context(server).stdout.readline() == b"ready\n"
    return address


def _run_forked(module, arguments, data, environment, folder):
    address = _server()
    (given, feed), (output, printed), (errors, warned) = (os.pipe() for _ in range(3))
    with ThreadPoolExecutor(3) as threads:
        threads.submit(_write, feed, data)
        read = [threads.submit(_read, pipe) for pipe in (output, errors)]
        try:
            status = warm.call(address, module, arguments, [given, printed, warned], environment, str(folder))
        finally:
            for pipe in (given, printed, warned):
                os.close(pipe)
    return subprocess.CompletedProcess(arguments, status, *(stream.result() for stream in read))


def _write(descriptor, data):
    with os.fdopen(descriptor, "wb") as pipe:
        pipe.write(data)


def _read(descriptor):
    with os.fdopen(descriptor, "rb") as pipe:
        return pipe.read()
