import gc
import json
import subprocess
import sys

import openpyxl
import pytest
from click.testing import CliRunner

from nlscore.cli.reports import diff
from support import heavy, run


@pytest.fixture
def names(tmp_path):
    path = tmp_path / "names.txt"
    path.write_text("Ștefan\ntefan\n", encoding="utf-8")
    return path


def words(output):
    return " ".join(output.decode().split())


def test_diff_says_why_xp_holds_two_names_equal(names):
    result = run("diff", names, "--windows", "xp,10")
    assert result.returncode == 1
    assert "U+0218 LATIN CAPITAL LETTER S WITH COMMA BELOW (Ș) has no weight on Windows XP" in words(
        result.stdout
    )
    assert "Ștefan = tefan becomes Ștefan < tefan lines 1, 2" in words(result.stdout)
    assert result.stderr == b""


def test_no_difference_on_a_shared_stand_in_is_not_an_assurance(names):
    result = run("diff", names, "--windows", "2016,2019")
    assert result.returncode == 0
    assert b"Windows Server 2019" in result.stderr
    assert "no change" in words(result.stdout)
    assert "Windows Server 2016 and Windows Server 2019 share a stand-in" in words(result.stdout)


@pytest.mark.parametrize("file", [["-"], []])
def test_piped_values_are_read_with_or_without_a_dash(file):
    result = run("diff", *file, "-w", "xp,10", "--format", "json", stdin="Ștefan\ntefan\n")
    assert json.loads(result.stdout)["comparisons"][0]["counts"] == {"split": 1}


def test_with_no_file_the_tables_are_compared():
    result = run("diff", "--locale", "en-US,sv-SE")
    assert result.returncode == 1
    assert "Latin-1 Supplement" in words(result.stdout)
    assert "Hiragana" not in words(result.stdout)


@heavy
def test_an_idle_pipe_is_not_waited_for_and_not_passed_over_in_silence():
    command = [sys.executable, "-m", "nlscore", "diff", "-w", "8,10", "--what", "upper"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        assert process.wait(timeout=120) == 0
        assert b"give - to wait" in process.stderr.read()


@heavy
def test_tables_are_compared_on_request_whatever_is_piped_in():
    result = run("diff", "--tables", "-w", "xp,10", "--what", "upper", "--format", "json", stdin="a\n")
    assert (json.loads(result.stdout)["of_tables"], result.stderr) == (True, b"")


@pytest.fixture
def shop(tmp_path):
    for name, text in (
        ("orders.csv", "id,customer,shop\n1,ann,N\n2,Bo,N\n3,NULL,N\n4,Bo,n\n5,ANN,S\n"),
        ("customers.csv", "code,shop\nAnn,N\nBo,N\nnull,N\n"),
    ):
        (tmp_path / name).write_text(text, encoding="utf-8")

    def findings(arguments):
        sides = "varchar:SQL_Latin1_General_CP1_CI_AS,postgresql:C"
        result = run("diff", *arguments.split(), "-w", sides, "--format", "json", cwd=tmp_path)
        groups = json.loads(result.stdout)["comparisons"][0]["groups"]
        assert result.returncode == bool(groups)
        return sorted((f["line"], g["change"], f["other"]) for g in groups for f in g["findings"])

    return findings


def test_several_columns_are_one_key(shop):
    assert [finding for finding in shop("orders.csv -k customer -k shop") if finding[1] == "split"] == [
        (5, "split", ["Bo", "N"])
    ]


def test_a_child_is_compared_against_its_parent(shop):
    join = "orders.csv -k customer --against customers.csv --against-column code"
    assert shop(join) == [(2, "lost-match", "Ann"), (4, "lost-match", "null"), (6, "lost-match", "Ann")]
    assert shop(f"{join} -k shop --against-column shop --null NULL") == [
        (2, "lost-match", ["Ann", "N"]),
        (5, "lost-match", ["Bo", "N"]),
    ]
    assert shop("customers.csv -k shop --against customers.csv") == []


def test_the_parent_may_be_another_sheet(tmp_path):
    workbook = openpyxl.Workbook()
    for sheet, name in (workbook.active, "ann"), (workbook.create_sheet("customers"), "Ann"):
        for row in ("id", "name"), (1, name):
            sheet.append(row)
    workbook.save(tmp_path / "a.xlsx")
    arguments = [
        "diff",
        "a.xlsx",
        "--sheet",
        "1",
        "-k",
        "name",
        "--against",
        "a.xlsx",
        "-w",
        "Latin1_General_CI_AS,binary",
    ]
    assert "with --against-sheet" in words(run(*arguments, cwd=tmp_path).stderr)
    assert "ann = Ann" in words(run(*arguments, "--against-sheet", "customers", cwd=tmp_path).stdout)


def test_a_pattern_is_tried_on_each_side(shop):
    assert shop("orders.csv -k customer --like a%") == [(6, "lost-match", "a%")]
    assert shop("orders.csv -k customer --like B!o --escape !") == []


def test_nulls_are_apart_from_every_text(tmp_path):
    (tmp_path / "a.csv").write_text(
        "Id,Email\n1,NULL\n2,a@example.org\n3,NULL\n4,null\n", encoding="utf-8-sig"
    )
    arguments = "duplicates", tmp_path / "a.csv", "-i", "-k", "email", "--null", "NULL", "--format", "json"
    assert json.loads(run(*arguments).stdout)["groups"] == [
        [{"value": None, "line": line} for line in (2, 4)]
    ]
    assert run(*arguments, "--skip-nulls").returncode == 0


def test_columns_of_csv_and_xlsx_keep_their_line_numbers(tmp_path):
    rows = [("id", "Name"), (1, "Ștefan"), (2, "tefan")]
    (tmp_path / "a.csv").write_text("".join(f"{a};{b}\r\n" for a, b in rows), encoding="utf-16", newline="")
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(tmp_path / "a.xlsx")
    for name in "a.csv", "a.xlsx":
        assert "lines 2, 3" in words(run("diff", tmp_path / name, "-k", "name", "-w", "xp,10").stdout)


def test_a_locale_may_choose_the_code_page():
    result = run("diff", "-", "--what", "ansi", "--locale", "pl-PL,en-US", stdin="Łódź\n")
    assert "code page 1250 → Windows 10, code page 1252" in words(result.stdout)


def test_the_page_is_written_beside_the_usual_output(names, tmp_path):
    result = run("diff", names, "-w", "xp,10", "--html", tmp_path / "report.html")
    assert (result.returncode, b"Split" in result.stdout) == (1, True)
    assert "<mark>Ș</mark>tefan" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("names.txt", "two sides or more"),
        ("names.txt -w xp,10 --exact", "exact results were asked for"),
        ("missing.txt -w xp,10", "cannot read missing.txt"),
        ("names.txt -w xp,10 --html names.txt", "would overwrite"),
        ("names.txt -w xp,10 --html missing/report.html", "cannot write"),
        ("names.txt -w xp,10 --what upper --ignore-case", "depends on the release alone"),
        ("names.txt -w xp,10 --tables", "--tables reads no values"),
        ("names.txt -w xp,10 --like a%", "Windows XP has no LIKE"),
        ("names.txt -w xp,10 --like a% --against names.txt", "do not go together"),
        ("names.txt -w xp,10 --against names.txt --what upper", "do not go together"),
        ("names.txt -w xp,10 --escape !", "--escape needs --like"),
        ("names.txt -w xp,10 --against-column id", "--against-column needs --against"),
        ("names.txt -w xp,10 --against missing.txt", "cannot read missing.txt"),
        ("names.txt -w xp,10 --against a.csv -k 1 -k 2 --against-column 1", "once for each --column"),
        ("- -w xp,10 --against -", "only one of FILE and --against"),
        ("- -w xp,10 --against names.txt --html names.txt", "would overwrite"),
        ("-w xp,10 --column name", "no FILE"),
    ],
)
def test_diff_refuses_with_the_cause(names, arguments, message):
    result = run("diff", *arguments.split(), cwd=names.parent)
    assert (result.returncode, result.stdout) == (2, b"")
    assert message in words(result.stderr)
    assert names.read_text(encoding="utf-8") == "Ștefan\ntefan\n"


def test_duplicates_exits_1_only_where_there_are_some(names):
    assert run("duplicates", names).returncode == 0
    result = run("duplicates", names, "-w", "xp")
    assert result.returncode == 1
    assert "line 1 Ștefan line 2 tefan" in words(result.stdout)


def test_duplicates_on_several_columns_need_all_to_be_equal(tmp_path):
    (tmp_path / "a.csv").write_text("first,last\nAnn,Lee\nann,LEE\nAnnL,ee\nBo,Ek\nBo,Ek\n", encoding="utf-8")
    result = run(
        "duplicates", tmp_path / "a.csv", "-k", "first", "-k", "last", "-i", "--no-repeats", "--format", "csv"
    )
    assert result.stdout.decode().splitlines() == [
        "kind,group,line,value_1,value_2,description",
        "first,1,2,Ann,Lee,",
        "duplicate,1,3,ann,LEE,equals line 2",
    ]


def test_identify_summarises_and_exits_1_when_nothing_fits():
    result = run("identify", "a-", "0e02", "01010101", "800b0682", "00", "-w", "xp")
    assert result.returncode == 0
    assert "not set: IGNORE_SYMBOLS, STRING_SORT" in words(result.stdout)
    assert result.stderr == b""
    result = run("identify", "b", "0e020101010100", "-w", "xp", "--format", "json")
    assert (result.returncode, json.loads(result.stdout)["origins"]) == (1, [])


@pytest.mark.parametrize("against", [False, True])
@pytest.mark.parametrize(
    ("options", "samples"), [([], True), (["--all"], False), (["--format", "json"], False)]
)
def test_only_the_short_text_takes_its_causes_from_a_sample(save, monkeypatch, against, options, samples):
    monkeypatch.setattr(sys.modules["nlscore.reports.diff.ledger"], "SAMPLE", 1)
    values = str(save("values.txt", "a\nA\nb\nB\nc\nC\n"))
    arguments = [values, "-i", "-w", "10,binary", *options, *(["--against", values] if against else [])]
    try:
        result = CliRunner().invoke(diff.command, arguments, catch_exceptions=False)
    finally:
        gc.enable()
    assert (result.exit_code, "sample" in result.stdout) == (1, samples)


def test_many_doubtful_sides_give_one_warning(names):
    (warning,) = run("diff", names, "--windows", "8,10,2012,8.1").stderr.splitlines()
    assert b"may be wrong on 3 of the sides" in warning
