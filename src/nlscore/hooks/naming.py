"""The ways in which people and programs name a release."""

import re
import sys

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


def running_windows() -> tuple[int, int]:
    """The build number and product type of this system."""
    if sys.platform == "win32":
        version = sys.getwindowsversion()
        return version.build, version.product_type
    raise UnsupportedError(
        f"`{HOST}` is the Windows that nlscore runs on, and this is not Windows; name a release, such as 10"
    )
