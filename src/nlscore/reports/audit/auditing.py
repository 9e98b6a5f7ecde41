"""`audit`. The readers and the checks load only when it is called."""

from os import PathLike
from typing import Any

from nlscore.collation.doubts.warning import warn
from nlscore.protocol import BaseCollator
from nlscore.reports.audit.findings import Audit

DEFAULT_LISTED = 20


def audit(
    source: str | PathLike[str] | Any,
    to: str | BaseCollator,
    collation: str | None = None,
    *,
    examples: int | None = DEFAULT_LISTED,
) -> Audit:
    """What breaks or changes when the text of a whole database is compared as the side `to` compares it.

    `source` is the path of a .bacpac or .dacpac, or a SQLAlchemy URL or engine, which is only read.
    Each column is checked with its own type and collation. `collation` is the side for those on which the
    catalogue is silent. A finding that breaks lists all its rows. Any other lists `examples` of them, or
    all for None.
    """
    from nlscore.databases.collations import quiet_collator
    from nlscore.databases.opening import open_database
    from nlscore.reports.audit.auditor import Auditor

    destination = quiet_collator(to)
    with open_database(source) as database:
        report = Auditor(database, destination, collation, examples).run()
    for doubt in report.doubts:
        warn(doubt)
    return report
