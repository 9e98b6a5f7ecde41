"""Which formulas let rows move. The list is in A1:C4 of `Data`, and rows 2, 3 and 4 go to 4, 2 and 3."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore.errors import InputError
from nlscore.files.xlsx.formulas.syntax import NotUnderstoodError, copied, parse
from support.workbooks import Formula, Page, build, people, sort_workbook, table

NAMES = [
    ("Left", "Data!$B1"),
    ("Above", "Data!A1048576"),
    ("Amounts", "Data!$B$2:$B$4"),
    ("Rate", "Other!$B$1"),
    ("Rate", "Data!$B2", 1),
    ("Loop", "Loop+1"),
    ("Growing", "OFFSET(Data!$B$1,1,0,2)"),
    ("Lost", "#REF!$B$2"),
]


def book(page, place, formula, **more):
    if formula.startswith("{"):
        formula = Formula(formula[2:-1], f't="array" ref="{place}"')
    data = people(parts=[table("T", "A1:D4", ["name", "n", "kind", "a'#b [c]"])])
    data.cells["D1"] = "a'#b [c]"
    pages = {"Data": data, "Other": Page("Other", {"A1": "a*", "A2": "Zoe"}), "Last": Page("Last")}
    pages[page].cells[place] = formula
    return build(*pages.values(), names=NAMES, **more)


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ('=B2*$B$1&"B2"', "B4*$B$1&amp;&quot;B2&quot;"),
        ("=SUM(Data!A2:$C2)+LOG10(b2)", "SUM(Data!A4:$C4)+LOG10(B4)"),
        ("=B2/SUM(B$2:B$4)", "B4/SUM(B$2:B$4)"),
        ("=COUNTIF(A:A,A2)", "COUNTIF(A:A,A4)"),
        ("=RANK(B2,Amounts)", "RANK(B4,Amounts)"),
        ("=1+_x000D_B2", "1+_x000D_B4"),
        ("=INDEX(Other!$A$1:$A$9,B2)", "INDEX(Other!$A$1:$A$9,B4)"),
        ("=B2/_xlfn.AGGREGATE(9,6,Other!$B$1:$B$9)", "B4/_xlfn.AGGREGATE(9,6,Other!$B$1:$B$9)"),
        ("=B2/AGGREGATE(4,6,B$2:B$4)", "B4/AGGREGATE(4,6,B$2:B$4)"),
        ("=Left*Rate", "Left*Rate"),
        ("=T[[#This Row],[n]]/SUM(T[n])", "T[[#This Row],[n]]/SUM(T[n])"),
        ("=VLOOKUP(A2,Other!$A$1:$B$9,2)", "VLOOKUP(A4,Other!$A$1:$B$9,2)"),
        ("=INDEX(Other!B:B,MATCH(A2,Other!A:A,0))", "INDEX(Other!B:B,MATCH(A4,Other!A:A,0))"),
        ("=SUMPRODUCT((Other!$A$1:$A$9=A2)*1)", "SUMPRODUCT((Other!$A$1:$A$9=A4)*1)"),
        ("='[1]Q2 A2'!$A$2+B2", "'[1]Q2 A2'!$A$2+B4"),
        ('=HYPERLINK("mailto:"&A2)', "HYPERLINK(&quot;mailto:&quot;&amp;A4)"),
        ("=_xlfn.LET(_xlpm.x,B2,_xlpm.x*2)", "_xlfn.LET(_xlpm.x,B4,_xlpm.x*2)"),
        ("{=MAX(IF($C$2:$C$4=C2,$B$2:$B$4))}", 'ref="D4">MAX(IF($C$2:$C$4=C4,$B$2:$B$4))'),
    ],
)
def test_a_formula_that_moves_with_its_row(formula, moved):
    xml = sort_workbook(book("Data", "D2", formula, results={("Data", "D2"): 42}), "--sheet", 1).xml()
    assert f"{moved}</f><v>42</v>" in xml.partition('<c r="D4"')[2]


@pytest.mark.parametrize(
    "formula",
    [
        *(
            "=B1",
            "=B3",
            "=E2",
            "=Other!B2",
            "=Data:Last!B2",
            "=SUM(B$2:B2)",
            "=$B$2",
            "=N(Above)",
            "=SUM(2:2)",
        ),
        *("=ROW()", '=CELL("row")', "=OFFSET(B2,1,0)", '=INDIRECT("B2")', '=INDIRECT("RC[-1]",FALSE)'),
        *("=Other!$B:$B", "=Other!$B$1:$B$9*2", "=INDEX(Other!$A:$B,0,2)", "=[1]!Theirs", "=Amounts"),
        *("=SUMIF(Other!$A$1:$A$2,1,B2)", "=MATCH(A2,A:A,0)", "=Mine(B2)", "=B2+(", "=B2#"),
        *("=_x0042_2", "=INDEX(Other!$A$1:$A$9,$B$9)", "=_xlfn.XLOOKUP(A2,Other!$A$1:$B$1,Other!$A$2:$B$9)"),
        "=SUMPRODUCT(IF(Other!$A$1:$A$9=A2,1,0))",
    ],
)
def test_a_formula_that_cannot_move(formula):
    with pytest.raises(InputError, match="since the formula in Data!D2"):
        sort_workbook(book("Data", "D2", formula), "--sheet", 1)


@pytest.mark.parametrize(
    "formula",
    [
        *(
            "=Data!B1",
            "=Data!B5:B9",
            "=Data!F3",
            "=B3+ROW()",
            "=[1]Data!B3",
            "=Lost",
            "=Data!#REF!",
            "=Nowhere",
        ),
        *(
            "=SUM(Data!A:Z)",
            "=SUM(Data:Last!B2:B4)",
            "=SUM(Other:Last!B2)",
            "=SUBTOTAL(109,T[n])",
            "=ROWS(T)",
        ),
        *(
            "=SUM(T[[#All],[n]:[a'''#b '[c']]])",
            "=T[[#Headers],[n]]",
            "=SUM((Data!B2:B4,A1))",
            "=LARGE(Amounts,2)",
        ),
        *('=SUMIFS(T[n],T[kind],"x")', '=SUMIF(Data!C:C,"x",Data!B:B)', '=SUMPRODUCT((T[kind]="x")*T[n])'),
        *(
            "=VLOOKUP(A2,Data!A:C,2,FALSE)",
            "=INDEX(T[name],MATCH(MAX(T[n]),T[n],0))",
            "=ISNA(MATCH(1,T[n],0))",
        ),
        *("=_xlfn.XLOOKUP(A1,T[name],T[n])", "=SUM(OFFSET(B1,1,0,3))", '=SUM(INDIRECT("Data!B2:B4"))'),
        *('=HYPERLINK("#Data!A1","top")', "=SUM(B1:INDEX(B:B,3))", "{=SUM(1/COUNTIF(T[kind],T[kind]))}"),
    ],
)
def test_a_formula_elsewhere_that_keeps_its_result(formula):
    outcome = sort_workbook(book("Other", "D3", formula, results={("Other", "D3"): 42}), "--sheet", 1)
    assert outcome.xml().index("Anna") < outcome.xml().index("Zoe")
    assert "<v>42</v>" in outcome.xml("worksheet2")


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        *(
            (formula, "reads only some of them")
            for formula in (
                "=data!B3",
                "=SUM(Data!B1:B3)",
                "=SUM(Last:Data!B3)",
                "=T[[#This Row],[n]]",
                "=Left",
            )
        ),
        ("=Rate", "uses the name Rate, which reads only some"),
        ("=[0]!Left", "reads only some"),
        ('=HYPERLINK("#Data!A2")', "reads only some"),
        *(
            (formula, "depends on their order")
            for formula in (
                *(
                    "=Data!B:B",
                    "=Amounts*2",
                    "=SUM(Amounts*2)",
                    "=INDEX(Amounts,1)",
                    "=NPV(1,T[n])",
                    "{=T[n]}",
                ),
                *("=VLOOKUP(A2,T,2)", "=MATCH(1,T[n],0)", "=_xlfn.CONCAT(T[name])", "=MODE(T[n])"),
                *(
                    "=INDEX(Data!A:A,MATCH(1,T[n],0))",
                    "=ROW(INDEX(T[n],MATCH(1,T[n],0)))",
                    "=VLOOKUP(1,Data!B:F,5,0)",
                ),
                *(
                    "=_xlfn._xlws.FILTER(T[n],T[n]>1)",
                    "=_xlfn.XLOOKUP(1,T[n],T[n],0,0,2)",
                    "{=SUM(_xlfn.SINGLE(T[n]))}",
                ),
            )
        ),
        ("=SUMPRODUCT(T[n],B2:B4)", "do not move in step"),
        ("=SUMPRODUCT(T[n]*{1;2;3})", "do not move in step"),
        ("=SUMPRODUCT(Data!B1:B4,Data!C2:C5)", "do not move in step"),
        ("=SUMIF(A1:A3,1,Data!B1)", "different sizes"),
        ('=VLOOKUP("x",Data!C:D,2,0)', "finds the first of C2 and C4"),
        ("=VLOOKUP(A1,T,2,0)", "a pattern that several of them match"),
        ("=SUM(Growing)", "works out a range"),
        ("=SUM(Data!B1:Data!B5)", "works out a range"),
        ("=SUM(Data!B1:INDEX(Data!F:F,3))", "works out a range"),
        ('=INDIRECT("Data!B"&3)', "may read any cell"),
        ("=_xll.Fetch(1)", "may read any cell"),
        ('=HYPERLINK("#Data!A"&3)', "may lead to one of them"),
        ('=HYPERLINK(CHAR(35)&"Data!A3")', "may lead to one of them"),
        ('=VLOOKUP("A"&CHAR(42),Data!A:B,2,0)', "may look for a pattern"),
        ("=AGGREGATE(13,6,Data!B2:B4)", "depends on their order"),
        ("=Loop", "refers to itself"),
        ("=SUM(T[[#Data],gone])", "a column that T lacks"),
        ("=SUM(T[gone])", "a column that T lacks"),
        ("=SUM(Data:Gone!B2)", "not both there"),
    ],
)
def test_a_formula_elsewhere_that_would_not(formula, reason):
    with pytest.raises(InputError, match=f"since the formula in Other!D3 .*{reason}"):
        sort_workbook(book("Other", "D3", formula), "--sheet", 1)


def test_dropping_rows_would_leave_a_total_stale():
    with pytest.raises(InputError, match=r"Other!D3 would keep a result that counts the dropped rows"):
        sort_workbook(book("Other", "D3", "=SUM(T[n])"), "-k", "kind", "--unique", "-i")


@pytest.mark.parametrize(
    ("place", "attributes"),
    [
        ("D2", 't="array" ref="D2:D3"'),
        ("D1", 't="array" ref="D1:D2"'),
        ("D9", 't="dataTable" ref="D9:D10" r1="B3"'),
    ],
)
def test_a_formula_for_many_cells_cannot_be_parted(place, attributes):
    data = people()
    data.cells[place] = Formula("1", attributes)
    with pytest.raises(InputError, match=f"the formula in Data!{place} (fills|is a data table)"):
        sort_workbook(build(data), "--footer-rows", int(place == "D9"), "--header-row", 1)


def test_only_shared_formulas_that_meet_the_rows_are_spelled_out():
    data = people()
    data.cells |= {
        "D1": Formula("B1", 't="shared" ref="D1:D2" si="0"'),
        "D2": Formula("", 't="shared" si="0"'),
    }
    data.cells |= {
        "E1": Formula("A1", 't="shared" ref="E1:F1" si="1"'),
        "F1": Formula("", 't="shared" si="1"'),
    }
    xml = sort_workbook(build(data)).xml()
    assert ["<f>B1</f>" in xml, "<f>B4</f>" in xml, xml.count('si="0"'), xml.count('si="1"')] == [
        True,
        True,
        0,
        2,
    ]


def test_copying_changes_references_and_nothing_that_looks_like_one():
    formula = "A1+$A1+A$1+A:B+1:2+XFE1+A1048577+'A1'!A1+T[A1]+\"A1\"+A1.x+1E1+ATAN2(1,1)+Größe1+XFD1048576"
    assert copied(formula, 1, 1) == (
        "B2+$A2+B$1+B:C+2:3+XFE1+A1048577+'A1'!B2+T[A1]+\"A1\"+A1.x+1E1+ATAN2(1,1)+Größe1+A1"
    )


@given(st.text("AB1$:!'\"[]#(),{} +.é", max_size=12))
def test_any_text_is_read_or_refused(formula):
    try:
        tree = parse(formula)
    except NotUnderstoodError:
        return
    assert parse(copied(copied(formula, 3, 2), -3, -2)) == tree


@pytest.mark.parametrize(
    "formula",
    [
        "ROWS(_xlfn.UNIQUE(T[[name]:[n]]))",
        "COUNTA(_xlfn._xlws.SORT(_xlfn.UNIQUE(T[kind],FALSE,TRUE)))",
        'COUNTA(_xlfn.UNIQUE(_xlfn._xlws.FILTER(T[name],T[n]>1,"")))',
        'SUM(_xlfn._xlws.FILTER(T[n],(T[kind]="x")*(T[n]>0)))',
    ],
)
def test_rows_may_be_picked_for_a_function_that_ignores_order(formula):
    outcome = sort_workbook(book("Other", "D3", f"{{={formula}}}"), "--sheet", 1)
    assert "Other!D3 reads all the sorted rows" in outcome.warnings


@pytest.mark.parametrize(
    "formula",
    [
        "_xlfn.UNIQUE(T[name])",
        "INDEX(_xlfn.UNIQUE(T[name]),1)",
        "SUMPRODUCT(_xlfn.UNIQUE(T[n]),T[n])",
        "ROWS(_xlfn.UNIQUE(Data!A2:F4))",
        "SUM(_xlfn._xlws.FILTER(T[n],B2:B4>1))",
        "SUM(_xlfn._xlws.FILTER(_xlfn._xlws.SORT(T[n]),T[n]>1))",
        "SUM(_xlfn._xlws.FILTER(T[n],T[n]>9,Data!B2))",
    ],
)
def test_picked_rows_whose_order_matters(formula):
    with pytest.raises(InputError, match="Other!D3") as refusal:
        sort_workbook(book("Other", "D3", f"{{={formula}}}"), "--sheet", 1)
    assert "paste" not in str(refusal.value)


@pytest.mark.parametrize(
    ("formula", "result"), [("=SUMM(A1:A2)", "#NAME?"), ("=SUMM(T[n])", "#NAME?"), ("=_xludf.summ(1)", None)]
)
def test_a_mistyped_function_does_no_harm(formula, result):
    xml = sort_workbook(book("Other", "D3", formula, results={("Other", "D3"): result}), "--sheet", 1).xml()
    assert xml.index("Anna") < xml.index("Zoe")


@pytest.mark.parametrize(
    ("formula", "result", "parts"),
    [
        ("=Mine(A1)", 42, []),
        ("=Mine(A1)", "#NAME?", [("vbaProject", "")]),
        ("=_xll.Mine(A1)", "#NAME?", []),
        ("=Growing(A1)", None, []),
    ],
    ids=["has a result", "macros", "add-in", "defined name"],
)
def test_a_function_that_may_be_a_program(formula, result, parts):
    with pytest.raises(InputError, match="which may read any cell"):
        sort_workbook(
            book("Other", "D3", formula, results={("Other", "D3"): result}, parts=parts), "--sheet", 1
        )
