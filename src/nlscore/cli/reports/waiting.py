"""Whether values are being piped in."""

import io
import sys
import time
from contextlib import suppress

from nlscore.cli import output

_PATIENCE_SECONDS = 2
_POLL_SECONDS = 0.02


def data_is_waiting() -> bool:
    """Whether something is piped in. A script may also leave its idle pipe open, so the wait is short."""
    if not isinstance(stream := getattr(sys.stdin, "buffer", None), io.BufferedReader) or stream.isatty():
        return False
    if not _becomes_readable(stream.fileno()):
        output.warn(
            "nothing has come on standard input, so the tables are compared; "
            "give - to wait for values, or --tables not to wait at all"
        )
        return False
    with suppress(OSError):
        return bool(stream.peek(1))
    return False


if sys.platform == "win32":

    def _becomes_readable(descriptor: int) -> bool:
        """Windows' `select` takes only sockets, and a thread that waited in a read would block the exit."""
        import _winapi
        import msvcrt

        deadline = time.monotonic() + _PATIENCE_SECONDS
        # This fails on a pipe that has ended and on what is no pipe, and reading those does not wait.
        with suppress(OSError):
            while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0]:
                if time.monotonic() > deadline:
                    return False
                time.sleep(_POLL_SECONDS)
        return True

else:

    def _becomes_readable(descriptor: int) -> bool:
        import select

        return bool(select.select([descriptor], [], [], _PATIENCE_SECONDS)[0])
