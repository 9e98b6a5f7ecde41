"""ISO-2022-JP as mail has it: MLang goes through page 932, where kernel32 goes through 20932."""

from nlscore.codepages.page import CodePage

_ISO_2022_JP = range(50220, 50223)
_ROWS_OF_IBM_KANJI = range(89, 93)


def meaning_in_mail(page: CodePage, character: str) -> str | None:
    """What a mail program meant by the bytes that `page` read as this private-use character, if known."""
    if page.number not in _ISO_2022_JP:
        return None
    code = CodePage(page.profile, 20932).encode(character)
    if len(code) != 2 or (row := code[0] - 0xA0) not in _ROWS_OF_IBM_KANJI or (cell := code[1] - 0xA0) < 1:
        return None
    # Shift JIS gives two rows to each lead byte, and its trail bytes skip 7F.
    trail = cell + (0x3F + (cell > 63) if row % 2 else 0x9E)
    try:
        return CodePage(page.profile, 932).decode(bytes([(row + 0x181) // 2, trail]), strict=True)
    except UnicodeDecodeError:
        return None
