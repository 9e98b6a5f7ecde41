"""The releases that the user has added to the store, served as any plugin serves its own."""

from nlscore.errors import NlsError
from nlscore.hooks import Release, SortTableSource, hookimpl
from nlscore.tables.store import records as store


def _release(name: str) -> Release:
    try:
        record = store.record_of(name)
    except NlsError:  # it is still listed, and using it says how to mend it
        record = store.Record()
    return Release(
        name,
        f"Windows {name}" if name[0].isdigit() else name,
        extends=record.extends,
        sort_version=record.table.sort_version if record.table else None,
        sort_files=record.table.layout if record.table else None,
    )


@hookimpl
def nlscore_releases() -> list[Release]:
    return list(map(_release, store.added_releases()))


@hookimpl
def nlscore_sort_table(release: str) -> SortTableSource:
    store.record_of(release)  # a damaged record is refused here
    # What is installed for it then replaces or corrects this, as for any release.
    return SortTableSource(None)
