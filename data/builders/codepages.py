"""One table for each single- or double-byte page, one for ISCII, and Server 2022's best fits."""

import io
import zipfile
from collections.abc import Iterator

from attrs import evolve

from builders import Sources
from nlscore.tables.compiled.code_page import BEST_FITS, ISCII, CodePageTable, pack_code_page, pack_code_sets
from nlscore.tables.text.code_page import read_code_page
from nlscore.tables.text.code_set import read_code_sets

ARCHIVE = "codepages/windows-code-page-data-files.zip"

# Section 2.2.1 does not list Europa 3, and Windows 11 refuses it.
NOT_IN_WINDOWS = {29001}

# Microsoft's archive lacks these, and the files that stand for them carry no title.
FROM_DOTNET = {20932: "EUC Japanese (JIS X 0208 and 0212)", 20936: "GB 2312-80", 20949: "Korean Wansung"}

# .NET's data lacks these single bytes, which Windows' own c_20932.nls decodes but never writes.
MISSING_SINGLES = {
    20932: {byte: byte for byte in range(0x80, 0xA0) if byte != 0x8E} | {0xA0: 0xF8F0, 0xFF: 0xF8F3}
}

# Slips in the first line of Microsoft's files.
MENDED_TITLES = {
    852: "Slavic (Latin II) - OEM",
    1142: "IBM EBCDIC Denmark/Norway (20277(IBM277)+Euro)",
    1147: "IBM EBCDIC France (20297(IBM297)+Euro)",
    1149: "IBM EBCDIC Icelandic (20871(IBM871)+Euro)",
    10081: "Turkish - MAC",
}


def _pages(sources: Sources) -> Iterator[tuple[str, CodePageTable]]:
    with zipfile.ZipFile(io.BytesIO(sources.read(ARCHIVE))) as archive:
        for member in sorted(archive.namelist()):
            if member.endswith(".txt"):
                yield ARCHIVE, read_code_page(archive.read(member), member)
    for number in FROM_DOTNET:
        source = f"codepages/{number}.txt.xz"
        table = read_code_page(sources.read(source), source)
        for byte, unit in MISSING_SINGLES.get(number, {}).items():
            table.singles[byte] = unit
        yield source, table


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    for source, table in _pages(sources):
        if table.number not in NOT_IN_WINDOWS:
            titled = evolve(table, title=(FROM_DOTNET | MENDED_TITLES).get(table.number, table.title))
            yield f"codepages/{table.number}.nls", pack_code_page(titled, sources.provenance(source))

    source = "codepages/iscii.csv"
    # Each Assamese row begins with the switch to Bengali that Windows writes. The encoder adds switches.
    scripts = read_code_sets(sources.read(source).replace(b",EF43", b","), source, "script_byte", 16)
    yield "codepages/iscii.nls", pack_code_sets(ISCII, scripts, sources.provenance(source))

    source = "codepages/server-2022-best-fit-additions.csv"
    additions = read_code_sets(sources.read(source), source)
    yield source.replace(".csv", ".nls"), pack_code_sets(BEST_FITS, additions, sources.provenance(source))
