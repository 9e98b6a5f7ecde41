"""Downloading a published table, within limits of size and time."""

import time
from collections.abc import Callable
from http.client import HTTPException
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from nlscore import limits
from nlscore._support.version import VERSION
from nlscore.errors import LimitError, StorageError

Progress = Callable[[int, int | None], None]
"""Called with the size of each piece received, and the total if the server gave one."""

SILENCE_SECONDS = 30.0
# The whole download may take this many times the allowed silence, so that a trickle ends too.
_PATIENCE = 30


def download(url: str, timeout: float = SILENCE_SECONDS, progress: Progress | None = None) -> bytes:
    if not url.lower().startswith(("https://", "http://")):
        raise StorageError(f"cannot download {url}: it is not an http or https address")
    try:
        return _receive(url, timeout, progress)
    except HTTPError as error:
        error.close()
        raise StorageError(
            f"cannot download {url}: the server answered {error.code} {error.reason}"
        ) from error
    except LimitError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        cause = error.reason if isinstance(error, URLError) else error
        raise StorageError(f"cannot download {url}: {cause}") from error


def _receive(url: str, timeout: float, progress: Progress | None) -> bytes:
    deadline = time.monotonic() + _PATIENCE * timeout
    received = bytearray()
    with urlopen(Request(url, headers={"User-Agent": f"nlscore/{VERSION}"}), timeout=timeout) as response:
        total: int | None = response.length
        while max(len(received), total or 0) <= limits.TABLE_FILE_BYTES:
            if not (chunk := response.read1(1 << 16)):
                if total is not None and len(received) < total:
                    raise ConnectionError(
                        f"the connection was cut after {len(received):,} of {total:,} bytes"
                    )
                return bytes(received)
            if time.monotonic() > deadline:
                raise TimeoutError(f"it took over {_PATIENCE * timeout:.0f} seconds")
            received += chunk
            if progress:
                progress(len(chunk), total)
    raise LimitError(
        f"{url} is too large: a table file may have at most {limits.TABLE_FILE_BYTES // limits.MIB} MiB"
    )
