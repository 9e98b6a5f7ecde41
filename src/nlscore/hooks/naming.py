"""The ways in which people and programs name a release."""

import re
import sys
from contextlib import suppress

from nlscore.errors import UnsupportedError

HOST = "host"
WORKSTATION = 1
"""The product type of a client. The other two, domain controller and server, are servers."""

_TRIMMINGS = (
    r"\b(sp ?\d|service pack \d|pro|professional|home|premium|enterprise|education|ultimate|"
    r"standard|datacenter|edition)\b"
)


def folded(name: str) -> str:
    """`Windows Server 2008 R2`, `win2008r2` and `2008 R2` all fold to `2008r2`."""
    return re.sub(r"^(microsoft|ms)?(windows|win)?(server)?", "", re.sub(r"[\s_-]", "", name.casefold()))


def without_edition(name: str) -> str:
    """Neither an edition nor a service pack is known to change a table."""
    return re.sub(_TRIMMINGS, "", name.casefold())


def sort_version_in(name: str) -> int | None:
    """ESE logs eight hexadecimal digits, and may follow them with the defined version's eight."""
    match = re.fullmatch(r"0x([0-9a-f]{5,8})|((?:00|ff)[0-9a-f]{6})(?:[0-9a-f]{8})?", name.strip().lower())
    return int(match[1] or match[2], 16) if match else None


def switched(release: str, sort_version: int) -> str:
    """The name of a release whose setting gives it another's sort version, such as `10@0006020F`."""
    return f"{release}@{sort_version:08X}"


def switch_in(name: str) -> tuple[str, int] | None:
    """The two parts of such a name."""
    release, at, version = name.rpartition("@")
    return (release, found) if at and (found := sort_version_in(version)) is not None else None


def how_to_add(release: str = "NAME") -> str:
    return f"`nlscore tables add PATH -w {release} --extends RELEASE` makes a new release from its table"


def running_windows() -> tuple[int, int, int | None]:
    """The build number, product type and sort version of this system."""
    if sys.platform == "win32":
        version = sys.getwindowsversion()
        # A program without a manifest is told that it runs on Windows 8, but not by the system's files.
        build = max(version.build, version.platform_version[2])
        return build, version.product_type, _running_sort_version()
    raise UnsupportedError(
        f"`{HOST}` is the Windows that nlscore runs on, and this is not Windows; name a release, such as 10"
    )


def _running_sort_version() -> int | None:
    import ctypes

    # NLSVERSIONINFOEX is eight words, of which the first is its size and the second the version.
    info, compare_string = (ctypes.c_uint32 * 8)(32), 1
    with suppress(AttributeError):  # the function came with Vista
        if ctypes.windll.kernel32.GetNLSVersionEx(compare_string, "en-US", info):  # type: ignore[attr-defined,unused-ignore]
            return int(info[1])
    return None
