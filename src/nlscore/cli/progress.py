"""A progress bar that appears on a terminal once the work has taken a while."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from threading import Event

DELAY_SECONDS = 1.0
_REFRESH_SECONDS = 0.1


@contextmanager
def progress(
    description: str, total: int | None = None, shown: bool = True
) -> Iterator[Callable[[int], None]]:
    """Give `advance(n)`, to call as `n` more of `total` are done. The bar is wiped at the end.

    Pass `shown=False` while the terminal is in use for data.
    """
    if not (shown and sys.stderr and sys.stderr.isatty()):
        yield lambda _count: None
        return
    from threading import Event, Thread

    done, finished = 0, Event()

    def advance(count: int) -> None:
        nonlocal done
        done += count

    # A thread, so that the bar also appears during one long call that never advances.
    painter = Thread(target=_paint, args=(description, total, lambda: done, finished), daemon=True)
    painter.start()
    try:
        yield advance
    finally:
        finished.set()
        painter.join()


def _paint(description: str, total: int | None, done: Callable[[], int], finished: "Event") -> None:
    if finished.wait(DELAY_SECONDS):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    from nlscore._support.display import visible

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    bar = Progress(
        *columns,
        TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(visible(description), total=total, completed=done())
    with bar:
        while not finished.wait(_REFRESH_SECONDS):
            # Short of the total, so that the clock runs on while the last step is worked on.
            bar.update(task, completed=min(done(), total * 0.99) if total else done(), refresh=True)
