import pytest

from nlscore.files import InputWarning, read_values

MOMENT = "2025-03-04T09:30:00.1234567+01:00"


@pytest.mark.parametrize(
    "notes",
    [
        f"(2 rows affected)\n\n\nCompletion time: {MOMENT}",
        "(2 row(s) affected)",
        f"(2 Zeilen betroffen)\n\nAbschlusszeit: {MOMENT}",
        f"(2 lignes affectées)\n\nHeure de fin\xa0: {MOMENT}",
        f"(2 filas afectadas)\n\nHora de finalización: {MOMENT}",
        "(righe interessate: 2)",
        "(2 linhas afetadas)",
        f"(затронуто строк: 2)\n\nВремя выполнения: {MOMENT}",
        f"(2 行処理されました)\n\n完了時刻: {MOMENT}",
        f"(2 行受影响)\n\n完成时间：{MOMENT}",
        "(2개 행이 영향을 받음)",
        "(2 rader påverkades)",
        f"Completion time: {MOMENT}",
        "Warning: Null value is eliminated by an aggregate or other SET operation.\n\n(2 rows affected)",
    ],
)
@pytest.mark.parametrize("table", ["Name\nb\na\n", "Name;n\nb;1\na;2\n", "Name n\n---- -\nb    1\na    2\n"])
def test_the_notes_of_a_client_are_a_footer_in_any_language(save, table, notes):
    assert read_values(save("a.rpt", f"{table}\n{notes}\n"), columns="name").texts == ["b", "a"]


@pytest.mark.parametrize(
    "rows",
    [["a", "(1 piece)"], ["a", "", "(7 pieces)"], ["a", "", "(1 piece)", "b"], ["a", "", "At: 2025-03-04"]],
)
def test_a_value_in_brackets_is_a_value(save, rows):
    path = save("a.csv", "\n".join(["name", *rows]))
    assert read_values(path, columns="name").texts == list(filter(None, rows))


def test_a_row_count_that_could_be_a_value_is_pointed_out(save):
    with pytest.warns(InputWarning, match="line 3 looks like a total"):
        assert len(read_values(save("a.csv", "name\na\n(1 row affected)\n"), columns="name").texts) == 2


def test_a_stated_footer_replaces_the_one_that_is_found(save):
    path = save("a.csv", "name,n\na,1\n\n(1 row affected)\n")
    assert read_values(path, columns="name", footer_rows=0).texts == ["a", "(1 row affected)"]


@pytest.mark.parametrize("text", ["name,n\na,1\n(1 row of seats),\n", "name\na\n\n(1)\n"])
def test_a_last_value_that_only_resembles_a_count_is_kept(save, text):
    assert len(read_values(save("a.csv", text), columns="name").texts) == 2
