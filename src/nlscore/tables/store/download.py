"""Downloading a published table, within limits of size and time."""

import string
import time
from collections.abc import Callable
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import quote, urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from nlscore import limits
from nlscore._support.version import VERSION
from nlscore.errors import LimitError, StorageError

Progress = Callable[[int, int | None], None]
"""Called with the size of each piece received, and the total if the server gave one."""

SILENCE_SECONDS = 30.0
# The whole download may take this many times the allowed silence, so that a trickle ends too.
_PATIENCE = 30


class _Redirects(HTTPRedirectHandler):
    """Follows redirects within the web, and tells of each one to an address without TLS."""

    def __init__(self, on_plain_http: Callable[[str], object] | None) -> None:
        self._on_plain_http = on_plain_http

    def redirect_request(self, *arguments: Any, **options: Any) -> Request | None:
        request = super().redirect_request(*arguments, **options)
        if request and request.type not in ("https", "http"):
            arguments[1].close()
            raise URLError(f"it redirects to {request.full_url}, which is not an http or https address")
        if request and request.type == "http" and self._on_plain_http:
            self._on_plain_http(request.full_url)
        return request


def _encoded(url: str) -> str:
    """An address as a browser sends it: spaces and other characters escaped, and its own escapes kept."""
    parts = urlsplit(url.strip())
    path, query = (quote(text, string.punctuation, errors="surrogateescape") for text in parts[2:4])
    return parts._replace(path=path, query=query).geturl()


def download(
    url: str,
    timeout: float = SILENCE_SECONDS,
    progress: Progress | None = None,
    on_plain_http: Callable[[str], object] | None = None,
) -> bytes:
    """`on_plain_http` gets each such address that a redirect leads to: from there on, anyone may answer."""
    if not url.strip().lower().startswith(("https://", "http://")):
        raise StorageError(f"cannot download {url}: it is not an http or https address")
    try:
        return _receive(url, timeout, progress, _Redirects(on_plain_http))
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


def _receive(url: str, timeout: float, progress: Progress | None, redirects: _Redirects) -> bytes:
    deadline = time.monotonic() + _PATIENCE * timeout
    received = bytearray()
    request = Request(_encoded(url), headers={"User-Agent": f"nlscore/{VERSION}"})
    with build_opener(redirects).open(request, timeout=timeout) as response:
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
