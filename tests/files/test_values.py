import pytest

from nlscore.cli.inputs import Reading
from nlscore.files import read_values
from nlscore.files.document import Settings


@pytest.mark.parametrize(
    ("name", "text", "columns"),
    [("a.txt", "NULL\nnull\nNULL \n", ()), ("a.csv", "n,a\n1,NULL\n2,null\n3,NULL \n", "a")],
)
def test_a_null_is_none_and_only_when_asked_for(save, name, text, columns):
    path = save(name, text)
    assert read_values(path, columns=columns, null="NULL").texts == [None, "null", "NULL "]
    assert read_values(path, columns=columns).texts == ["NULL", "null", "NULL "]


def test_a_stream_gives_the_same_values_in_batches(save):
    path = save("a.csv", "n,a\n" + "".join(f"{n},name {n}\n" for n in range(20_000)))
    reading = Reading(Settings(columns=("a", "n")))
    with reading.stream(str(path)) as stream:
        assert stream.columns == ("a", "n")
        batches = list(stream)
    whole = reading.values(str(path))
    assert len(batches) > 1
    assert [row for batch in batches for row in batch.rows] == whole.rows
    assert [line for batch in batches for line in batch.lines] == list(whole.lines)
