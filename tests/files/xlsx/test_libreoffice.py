"""LibreOffice calculates random workbooks before and after a sort. Nothing but the order may differ."""

import copy
import os
import re
import shutil
import subprocess
from io import BytesIO
from itertools import product
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

from nlscore.errors import InputError
from support.random_workbooks import RandomWorkbook, translated
from support.workbooks import cell_xml, parts, sort_workbook, zipped

pytestmark = pytest.mark.skipif(
    not os.environ.get("NLSCORE_TEST_LIBREOFFICE"),
    reason="LibreOffice is slow to start; install Calc and set NLSCORE_TEST_LIBREOFFICE=1",
)
FIRST_SEED = int(os.environ.get("NLSCORE_TEST_SEED", 0))
# LibreOffice passes over the rest of a longer list of files.
FILES_A_RUN = 200
# Rules and links are judged as formulas, which are put so far down that no range meets them.
PROBE_ROW, PROBE_COLUMN = 100, "AZ"


@pytest.fixture(scope="module")
def calculate(tmp_path_factory):
    """Gives what LibreOffice saves of each workbook, having been shown no earlier result."""
    program = shutil.which("soffice")
    assert program, "NLSCORE_TEST_LIBREOFFICE is set, but soffice is not on the PATH"
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def convert(workbooks):
        folder = tmp_path_factory.mktemp("books")
        names = [f"{index}.xlsx" for index in range(len(workbooks))]
        for name, data in zip(names, workbooks, strict=True):
            bare = {part: re.sub(rb"(</f>)<v>[^<]*</v>", rb"\1", xml) for part, xml in parts(data).items()}
            (folder / name).write_bytes(zipped(bare))
        for start in range(0, len(names), FILES_A_RUN):
            arguments = [
                "--headless",
                "--convert-to",
                "xlsx",
                "--outdir",
                "out",
                *names[start:][:FILES_A_RUN],
            ]
            subprocess.run(
                [program, profile, *arguments], cwd=folder, capture_output=True, check=True, timeout=900
            )
        return [(folder / "out" / name).read_bytes() for name in names]

    return convert


def values(data):
    book = openpyxl.load_workbook(BytesIO(data), data_only=True, read_only=True)
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


def with_probes(data):
    """The workbook with a formula for each link and each cell of each rule, and what these stand for."""
    members, probes = parts(data), []
    sheet, summary = (ElementTree.fromstring(members[f"xl/worksheet{number}.xml"]) for number in (2, 3))
    for index, rule in enumerate(sheet.iterfind(".//*[@sqref]")):
        areas = [range_boundaries(area) for area in rule.get("sqref").split()]
        origin = f"{get_column_letter(areas[0][0])}{areas[0][1]}"
        for left, top, right, bottom in areas:
            for row, column in product(range(top, bottom + 1), range(left, right + 1)):
                place = f"{get_column_letter(column)}{row}"
                probes.append((index, place, translated("".join(rule.itertext()), origin, place)))
    probes += [
        ("link", link.get("ref"), link.get("location")) for link in summary.iterfind(".//*[@location]")
    ]
    rows, meanings = "", {}
    for row, (subject, place, text) in enumerate(probes, PROBE_ROW):
        # What goes by its own position would give another result down here.
        if not re.search(r"ROW\(|CELL\(|Name_|This Row", text):
            rows += f'<row r="{row}">{cell_xml(f"{PROBE_COLUMN}{row}", f"={text}")}</row>'
            meanings[f"{PROBE_COLUMN}{row}"] = subject, place
    end = b"</sheetData>"
    members["xl/worksheet2.xml"] = members["xl/worksheet2.xml"].replace(end, rows.encode() + end)
    return zipped(members), meanings


def facts(book, found, probes, new_rows=None):
    """Every value by what it belongs to. With `new_rows`, as they should be after the sort."""
    facts = {}
    for (sheet, place), value in found.items():
        subject, place = probes.get(place, (sheet, place))
        row, column = coordinate_to_tuple(place)
        if new_rows and sheet == book.title and subject != "link" and book.moves(row, column):
            row = new_rows.get(row)
        if row:
            # Sums differ in their last digits, and give the first error that they meet.
            value = "#" if str(value).startswith("#") else value
            facts[subject, row, column] = float(f"{value:.9g}") + 0 if isinstance(value, float) else value
    return facts


def judge(calculate, books):
    """The number of workbooks that are sorted, and a description of each that came to harm."""
    probed = [with_probes(book.build()) for book in books]
    cases = []
    for book, (_, probes), data in zip(books, probed, calculate([data for data, _ in probed]), strict=True):
        before = values(data)
        original = book.build(results=before)
        try:
            result = sort_workbook(original, *book.arguments).data
        except InputError as refusal:
            assert "cannot move" in str(refusal)  # noqa: PT017
            continue
        new_rows = book.new_rows()
        saved = facts(book, values(result), {}), facts(book, values(original), {}, new_rows)
        cases.append((book, saved, facts(book, before, probes, new_rows), *with_probes(result)))
    harmed = []
    for (book, saved, expected, _, probes), data in zip(cases, calculate([c[3] for c in cases]), strict=True):
        for found, right in saved, (facts(book, values(data), probes), expected):
            if "--unique" in book.arguments:
                # A rule is free to count the rows that are left.
                found, right = ({k: v for k, v in f.items() if isinstance(k[0], str)} for f in (found, right))
            if found != right:
                wrong = sorted({key for key, _ in found.items() ^ right.items()}, key=str)[:3]
                harmed.append((books.index(book), [(key, right.get(key), found.get(key)) for key in wrong]))
                break
    return len(cases), harmed


def random_workbook(seed):
    book = RandomWorkbook(seed)
    for _ in range(book.chance.choice([0, 1, 1, 1, 2])):
        book.add_anything(book.left + 5)
    return book


def hardest_workbook(seed):
    """Of many random additions, it keeps all that nlscore lets through."""
    book = RandomWorkbook(seed)
    for attempt in range(48):
        bolder = copy.deepcopy(book)
        bolder.chance = book.chance
        bolder.add_anything(book.left + 4 + attempt % 8)
        try:
            sort_workbook(bolder.build(), *book.arguments)
        except InputError:
            continue
        book = bolder
    return book


def test_a_random_workbook_is_refused_or_keeps_its_meaning(calculate):
    books = [random_workbook(FIRST_SEED + seed) for seed in range(300)]
    count, harmed = judge(calculate, books)
    print(f"{count} of {len(books)} sorted, {len(harmed)} harmed")
    assert harmed == []
    assert len(books) / 3 <= count < len(books)


def test_second_lists_notes_and_side_cells_come_to_no_harm(calculate):
    books = [book for seed in range(100) if not (book := RandomWorkbook(FIRST_SEED + seed)).is_table]
    count, harmed = judge(calculate, books)
    print(f"{count} of {len(books)} sorted, {len(harmed)} harmed")
    assert harmed == []
    assert count >= len(books) * 2 / 3


def test_all_that_is_let_through_keeps_its_meaning(calculate):
    books = [hardest_workbook(FIRST_SEED + seed) for seed in range(40)]
    count, harmed = judge(calculate, books)
    print(f"{count} of {len(books)} sorted, {len(harmed)} harmed")
    assert harmed == []
    assert count >= len(books) / 2
