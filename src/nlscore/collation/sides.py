"""Each Windows release as a side."""

from nlscore.collation.collator import Collator
from nlscore.hooks import Side, SideRequest, hookimpl
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile


def _collator(request: SideRequest) -> Collator:
    profile = WindowsProfile(request.name, exact=request.exact, table=request.table)
    return Collator(profile, request.locale_in(1), request.flags)


@hookimpl
def nlscore_sides() -> list[Side]:
    releases = registry().releases()
    return [
        Side(
            "RELEASE",
            f"Windows: {' '.join(release.name for release in releases)}",
            _collator,
            argument="[:LOCALE]",
            options=("locale", "flags", "table"),
            accepts=lambda name: registry().knows(name),
            spellings=lambda: [name for release in releases for name in (release.name, release.title)],
        )
    ]
