from nlscore.files.document import Cell

def count_line_ends(text: str, /) -> int: ...
def plain_rows(
    text: str,
    start: int,
    delimiter: str,
    quotes: bool,
    width: int,
    indices: tuple[int, ...],
    first_heading: str | None,
    null: str | None,
    with_records: bool,
    /,
) -> tuple[int, list[str], list[list[Cell]]]: ...
