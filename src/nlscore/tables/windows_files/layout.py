"""The kinds of sort files that Windows has had."""

from enum import Enum


class SortFiles(Enum):
    """What an installation's sort files look like, which often tells its release."""

    UNVERSIONED = "sorttbls.nls without version lists"
    VERSIONED = "sorttbls.nls with version lists"
    SORT_DEFAULT = "SortDefault.nls"
