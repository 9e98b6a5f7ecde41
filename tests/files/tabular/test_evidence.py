import pytest

from nlscore.errors import InputError
from nlscore.files import InputWarning, read_values

GUID = "6F9619FF-8B86-D011-B42D-00C04FC964F"


@pytest.mark.parametrize(
    "text",
    [
        "1,Zoe,NULL\n2,Anna,12\n",
        "1,Zoe,N/A\n2,Anna,12\nNULL,Bo,\\N\n",
        "1,Zoe\nNULL,Anna\n3,Bo\n",
        f"{GUID}0,Zoe\n{GUID}1,Anna\n",
        "2025-03-04 09:30:00.000 +01:00,Zoe\n2025-03-05 10:00:00.000 +01:00,Anna\n",
        "1,Zoe\n2,Anna\n\n(2 rows affected)\n",
    ],
)
def test_a_first_row_like_the_others_is_refused(save, text):
    with pytest.raises(InputError, match="line 1 looks like data"):
        read_values(save("a.csv", text), columns=2)


@pytest.mark.parametrize(
    "text",
    [
        "NULL,Zoe\n12,Anna\n7,Bo\n",
        "-,Zoe\n12,Anna\n7,Bo\n",
        "many,Zoe\n12,Anna\n7,Bo\n",
        "A17,Zoe,B2\n12,Anna,3\n7,Bo,4\n",
        "1,Zoe,many\n2,Anna,12\n3,Bo,7\n",
        "many,Zoe,few,Oslo\n2,Anna,12,Oslo\n",
        "leer,Zoe,leer\n2,Anna,12\n",
        "A17,Kansas City\n12,Oslo\n7,Bonn\n",
        "many,No\n12,Yes\n7,Yes\n",
        "many,Suriname\n12,Peru\n7,Chile\n",
    ],
)
def test_weak_evidence_is_never_taken_in_silence(save, text):
    with pytest.warns(InputWarning, match="line 1 is taken as the header"):
        read_values(save("a.csv", text), columns=2)


@pytest.mark.parametrize(
    "text",
    [
        "CustomerID,Firma\n1,a\nNULL,b\n",
        "Höhe,Berg,Breite\n1,a,2\n3,b,4\n",
        "No.,Berg\n1,a\n2,b\n",
        "Balance,Customer Name\n1,a\n2,b\n",
        "Id,\n--,-\n1,a\n2,b\n",
        "x,y\n---,---\nc,a\nd,b\n",
        '#TYPE System.Tuple`2[[A, B],[C, D]]\n"x";"y"\n"c";"a"\n"d";"b"\n',
    ],
)
def test_strong_evidence_needs_no_word(save, text):
    assert read_values(save("a.csv", text), columns=2).texts == ["a", "b"]


def test_a_null_below_the_header_is_no_row_of_units(save):
    path = save("a.csv", "name,age\na,fehlt\nb,1\nc,2\n")
    assert read_values(path, columns="age", null="fehlt").texts == [None, "1", "2"]
