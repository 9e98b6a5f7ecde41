"""What follows its row, and what stands in the way. Rows 2, 3 and 4 of `Data` go to 4, 2 and 3."""

import re
from io import BytesIO

import openpyxl
import pytest

from nlscore.errors import InputError
from nlscore.files import read_values
from support.workbooks import Page, build, parts, people, sort_workbook, table, zipped

HEADINGS = ["name", "n", "kind"]


def rule(area, formula):
    inner = f"<cfRule><formula>{formula}</formula></cfRule>"
    return f'<conditionalFormatting sqref="{area}">{inner}</conditionalFormatting>'


def extension(xml):
    return f"<extLst><ext>{xml}</ext></extLst>"


def sparkline(source, cell):
    line = f"<x14:sparkline><xm:f>{source}</xm:f><xm:sqref>{cell}</xm:sqref></x14:sparkline>"
    return extension(
        f"<x14:sparklineGroups><x14:sparklineGroup>{line}</x14:sparklineGroup></x14:sparklineGroups>"
    )


def link(location):
    return f'<hyperlinks><hyperlink ref="A1" location="{location}"/></hyperlinks>'


def anchor(top, bottom, content="<pic/>"):
    corners = f"<from><col>4</col><row>{top - 1}</row></from><to><row>{bottom}</row></to>"
    return "drawing", f"<wsDr><twoCellAnchor>{corners}{content}</twoCellAnchor></wsDr>"


def chart(categories, values, more=""):
    series = (
        f"<ser><tx><strRef><f>Data!$B$1</f><strCache>n</strCache></strRef></tx>{more}"
        f"<cat><strRef><f>{categories}</f><strCache>Zoe</strCache></strRef></cat>"
        f"<val><numRef><f>{values}</f><numCache>1</numCache></numRef></val></ser>"
    )
    return *anchor(2, 2, "<graphicFrame/>"), ("chart", f"<chartSpace>{series}</chartSpace>")


def pivot(source):
    return (
        "pivotTable",
        "<p><location ref='H20:I22'/></p>",
        ("pivotCacheDefinition", f"<c><worksheetSource {source}/></c>"),
    )


def cells(outcome):
    return list(openpyxl.load_workbook(BytesIO(outcome.data)).active.values)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (rule("A1:C1048576", "$B1=1"),) * 2,
        (rule("A2:C4", "MOD(ROW(),2)"),) * 2,
        (rule("A2:A4", "COUNTIF($A:$A,A2)=2"),) * 2,
        (rule("A2:C2", "$B2=$B$1"), rule("A4:C4", "$B4=$B$1")),
        (rule("B1:B2 B4:B9", "B1=1"), rule("B1 B3:B4 B5:B9", "B1=1")),
        tuple(
            extension(
                f"<dataValidation><formula1><xm:f>B{n}=1</xm:f></formula1><xm:sqref>C{n}</xm:sqref></dataValidation>"
            )
            for n in (3, 2)
        ),
        ('<dataValidation type="list" sqref="C2:C9"><formula1>$A$2:$A$4</formula1></dataValidation>',) * 2,
        tuple(f'<protectedRanges><protectedRange sqref="B{n}"/></protectedRanges>' for n in (2, 4)),
        (sparkline("Data!B2:C2", "D2"), sparkline("Data!B4:C4", "D4")),
        (sparkline("Data!B2:B4", "D1"),) * 2,
        (link("A2"), link("A4")),
        (link("'Data'!$A$3:$C$3"), link("'Data'!$A$2:$C$2")),
        (link("Data!A1:C4"),) * 2,
        ('<autoFilter ref="A1:C4"><filterColumn colId="1"/></autoFilter>',) * 2,
        ('<autoFilter ref="A1:C3"/>',) * 2,
    ],
)
def test_an_element_stays_or_follows_its_cells(before, after):
    assert sort_workbook(build(people(tail=before))).xml().endswith(f"</sheetData>{after}</worksheet>")


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"tail": rule("A2:C4", "$B2=$B1")}, "the conditional format on Data!A2:C4"),
        ({"tail": rule("A1", "$B2=1")}, "the conditional format on Data!A1 .* only some"),
        ({"tail": rule("B2 A3", "$B2=1")}, "a formula for scattered cells"),
        ({"tail": '<conditionalFormatting sqref="A9"><cfvo val="$B$2"/></conditionalFormatting>'}, "Data!A9"),
        (
            {"tail": '<dataValidation type="list" sqref="A9"><formula1>A2:A3</formula1></dataValidation>'},
            "validation",
        ),
        ({"tail": sparkline("Data!B2:C2", "D1")}, "the sparkline in Data!D1"),
        ({"tail": link("A2:A3")}, "the link in Data!A1 leads to A2:A3"),
        ({"tail": link("Data!R2C1")}, "R2C1', which is not understood"),
        ({"tail": '<autoFilter ref="A1:C3"><filterColumn colId="1"/></autoFilter>'}, "the filter on A1:C3"),
        ({"tail": '<scenarios><scenario><inputCells r="B3"/></scenario></scenarios>'}, "B3 is in a scenario"),
        (
            {"tail": '<dataConsolidate><dataRef ref="A1:B2" sheet="Data"/></dataConsolidate>'},
            "the consolidation",
        ),
        ({"tail": extension("<novelty/>")}, "worksheet1.xml has an element <novelty>"),
        ({"rows": {3: 'outlineLevel="1"'}}, "row 3 is in an outline"),
        ({"parts": [("novelty", "<a/>")]}, "its part xl/novelty1.xml is not understood"),
        ({"parts": [("threadedComment", '<a><threadedComment ref="B3"/></a>')]}, "B3 has a note"),
        ({"parts": [("hyperlink", "Book.xlsx#Data!A2")]}, "through the file's name"),
        ({"parts": [anchor(3, 3)]}, "the picture, shape or control at E3"),
        ({"parts": [anchor(9, 9, '<sp textlink="$B$3"/>')]}, r"a shape or control on 'Data' \(=\$B\$3\)"),
        (
            {"parts": [("ctrlProp", '<a fmlaRange="$A$2:$A$4"/>')]},
            "a shape or control .* depends on their order",
        ),
        ({"parts": [("vmlDrawing", "<br><x:ClientData><x:FmlaLink>B3</x:FmlaLink></x:ClientData>")]}, "=B3"),
        ({"parts": [chart("Data!$A$2:$A$3", "Data!$B$2:$B$3")]}, "the chart xl/chart1.xml .* only some"),
        ({"parts": [chart("Data!$A$7:$A$9", "Data!$B$2:$B$4")]}, "do not move in step"),
        ({"parts": [pivot('ref="A1:C3" sheet="Data"')]}, "the source of a pivot table .* only some"),
        ({"parts": [pivot('ref="A2:C4" sheet="Data"')]}, "has its header in row 2"),
        ({"parts": [("pivotTable", "<p><location ref='A1:C4'/></p>")]}, "A1:C4 is a pivot table"),
        ({"parts": [table("T", "E1:E3", ["other"])]}, r"they run through the table T \(E1:E3\)"),
    ],
)
def test_an_obstacle_is_named(more, message):
    with pytest.raises(InputError, match=f"the rows of 'Data' cannot move, since .*{message}"):
        sort_workbook(build(people(**more)))


def test_rows_that_are_in_order_need_no_proof():
    data = build(people(parts=[("novelty", "<a/>")]))
    assert parts(sort_workbook(data, "-k", "n").data) == parts(data)


def test_an_unknown_element_elsewhere_matters_only_if_it_names_the_sheet():
    assert cells(sort_workbook(build(people(), Page("Other", tail="<novelty>B2</novelty>"))))[1][0] == "Anna"
    with pytest.raises(InputError, match="<novelty>"):
        sort_workbook(build(people(), Page("Other", tail="<novelty>'Data'!B2</novelty>")))


def test_a_chart_of_all_the_rows_loses_its_saved_points_and_keeps_their_looks():
    points = '<dPt><idx val="0"/>Zoe</dPt><dPt><idx val="1"/>Anna</dPt>'
    outcome = sort_workbook(build(people(parts=[chart("Data!$A$2:$A$4", "Data!$B$2:$B$4", points)])))
    assert re.findall("Cache>([^<]+)", outcome.xml("chart1")) == ["n"]
    assert '<dPt><idx val="0"/>Anna</dPt><dPt><idx val="2"/>Zoe</dPt>' in outcome.xml("chart1")


@pytest.mark.parametrize(
    "source", ['ref="A1:C4" sheet="Data"', 'name="T"', 'ref="A1:B2" sheet="Data" r:id="x"']
)
def test_a_pivot_table_does_not_mind_the_order(source):
    xml = sort_workbook(build(people(parts=[table("T", "A1:C4", HEADINGS), pivot(source)]))).xml()
    assert re.findall("Anna|Mia|Zoe", xml) == ["Anna", "Mia", "Zoe"]


def test_the_link_of_a_shape_follows_its_row():
    outcome = sort_workbook(build(people(parts=[(*anchor(2, 9), ("hyperlink", "#Data!A2"))])))
    assert b'Target="#Data!A4"' in parts(outcome.data)["xl/_rels/drawing1.xml.rels"]
    assert "stay where they are" in outcome.warnings


def test_macros_are_pointed_out():
    assert "macros are copied unread" in sort_workbook(build(people(), parts=[("vbaProject", "")])).warnings


def test_a_rule_may_run_on_past_a_table_only_over_empty_cells():
    data = people(parts=[table("T", "A1:C4", HEADINGS)], tail=rule("A1:Z99", "$B1=1"))
    assert data.tail in sort_workbook(build(data)).xml()
    data.cells["E3"] = "beside"
    with pytest.raises(InputError, match="the conditional format on Data!A1:Z99"):
        sort_workbook(build(data))


def test_a_hidden_row_of_a_table_moves_only_if_it_can_stay_hidden():
    data = people(parts=[table("T", "A1:C4", HEADINGS)], rows={2: 'hidden="1"'})
    assert '<row r="4" hidden="1">' in sort_workbook(build(data)).xml()
    data.cells["E3"] = "beside"
    with pytest.raises(InputError, match="row 2 is hidden"):
        sort_workbook(build(data))


@pytest.mark.parametrize("footer", [[], ["--footer-rows", 1]])
def test_a_tables_total_row_is_no_data(footer):
    data = people(parts=[table("T", "A1:C5", HEADINGS, totals=1)])
    data.cells |= {"A5": "All", "B5": "=SUBTOTAL(109,[n])"}
    assert [row[0] for row in cells(sort_workbook(build(data), *footer))] == [
        "name",
        "Anna",
        "Mia",
        "Zoe",
        "All",
    ]


def test_choosing_among_tables(save):
    data = people(
        parts=[
            table("T", "A1:C4", HEADINGS),
            table("U", "E1:E2", ["name"]),
            table("V", "A300:A301", ["name"]),
        ]
    )
    data.cells |= {"E1": "name", "E2": "beside", "A300": "name", "A301": "below"}
    path = save("a.xlsx", build(data))
    with pytest.raises(InputError, match=r"has the tables 'T \(A1:C4\)', 'U \(E1:E2\)', 'V"):
        read_values(path, columns="name")
    assert read_values(path, columns=["name", "n"]).texts == ["Zoe", "Anna", "Mia"]
    assert read_values(path, columns=5).texts == ["beside"]
    assert read_values(path, columns="name", header_row=300).texts == ["below"]


def test_a_tables_header_cannot_be_sorted_as_data():
    with pytest.raises(InputError, match="they run through the table T"):
        sort_workbook(build(people(parts=[table("T", "A1:C4", HEADINGS)])), "-k", 1, "--no-header")


@pytest.mark.parametrize("is_table", [False, True])
def test_xml_as_other_programs_write_it(is_table):
    """With prefixes, single quotes, comments, and rows and cells that go without a reference."""
    data = people(parts=[table("T", "A1:C5", HEADINGS, totals=1)] * is_table)
    data.cells |= {"A5": "All", "D3": "=B3" if not is_table else "beside"}
    members = parts(build(data))
    xml = re.sub(' r="[A-D]?[0-9]"', "", members["xl/worksheet1.xml"].decode()).replace('"', "'")
    xml = (
        re.sub("<(/?)", r"<\1x:", xml)
        .replace("xmlns=", "xmlns:x=")
        .replace("<x:v>", "\n<!-- <c r='A1'/> --><x:v>")
    )
    outcome = sort_workbook(
        zipped(members | {"xl/worksheet1.xml": xml}), "-k", "kind", "-iu", "--footer-rows", 1, "-r"
    )
    fourth = (None, "beside") if is_table else ("=B2", None)
    rows = [("Anna", 2, "y", fourth[0]), ("Zoe", 1, "x", fourth[1]), (None,) * 4, ("All", None, None, None)]
    assert cells(outcome)[1:] == rows
