"""Every part of a package, by the kind of relationship that leads to it."""

from urllib.parse import unquote

from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.moving import drawings
from nlscore.files.xlsx.moving.job import Job
from nlscore.files.xlsx.moving.worksheets import check_data_source, followed
from nlscore.files.xlsx.package import links_part
from nlscore.files.xlsx.sheets import Sheet

# These hold no position of a cell of this workbook, or are dealt with elsewhere.
_INERT = frozenset(
    """activeXControlBinary attachedToolbars calcChain chartColorStyle chartStyle chartsheet
    classificationlabels connections control core-properties custom-properties customProperties
    customProperty customXml customXmlProps diagramColors diagramData diagramDrawing diagramLayout
    diagramQuickStyle documenttasks extended-properties extendedProperties extensibility externalLink
    FeaturePropertyBag hdphoto image namedSheetView officeDocument oleObject package person
    pivotCacheRecords powerPivotData printerSettings queryTable rdArray rdRichValue rdRichValueStructure
    rdRichValueTypes rdRichValueWebImage rdSupportingPropertyBag rdSupportingPropertyBagStructure
    richStyles richValueRel sharedStrings sheetMetadata slicer slicerCache styles table theme
    themeOverride thumbnail timeline timelineCache vbaProjectSignature vbaProjectSignatureAgile
    vbaProjectSignatureV3 volatileDependencies webextension webextensiontaskpanes workbookmetadata
    worksheet xmlMaps""".lower().split()
)
_OBSTACLES = {
    "origin": ("it is signed, and the signature would break", "remove the signature"),
    "revisionheaders": ("it tracks changes by their cells", "stop sharing it"),
}


def check_parts(job: Job) -> None:
    """Go through all that can be reached. What cannot is not loaded by Excel either."""
    sheets = {sheet.part.lower(): sheet for sheet in job.book.sheets}
    waiting: list[tuple[str, Sheet | None]] = [("", None), (job.book.part, None)]
    seen = {("", job.book.part.lower())}
    while waiting:
        part, sheet = waiting.pop()
        for link in job.package.links(part):
            kind, owner = link.kind.lower(), sheets.get(link.target.lower(), sheet)
            if kind == "hyperlink":
                _follow_link(job, sheet, part, link.id, link.target)
            elif not link.is_external and link.target in job.package:
                # A pivot cache is reached both from the workbook and from the sheet that shows it.
                key = owner.part if owner else "", link.target.lower()
                if key not in seen:
                    seen.add(key)
                    _check_part(job, owner, kind, link.target)
                    waiting.append((link.target, owner))


def _check_part(job: Job, sheet: Sheet | None, kind: str, part: str) -> None:
    if kind in ("chart", "chartex"):
        drawings.redraw_chart(job, sheet, part)
    elif kind in ("drawing", "chartusershapes", "ctrlprop"):
        drawings.check_objects(job, sheet, job.markup(part).parse())
    elif kind == "vmldrawing":
        drawings.check_vml(job, sheet, part)
    elif kind in ("comments", "threadedcomment"):
        for note in job.markup(part).parse().walk("comment", "threadedComment"):
            if job.touches(sheet, cell := Area.parse(note.attributes["ref"])):
                raise job.refusal(f"{cell} has a note, which would stay behind", "remove the note")
    elif kind == "pivottable":
        for location in job.markup(part).parse().walk("location"):
            if job.touches(sheet, area := Area.parse(location.attributes["ref"])):
                raise job.refusal(f"{area} is a pivot table", "sort that in Excel")
    elif kind == "pivotcachedefinition":
        _check_pivot_source(job, part)
    elif kind == "vbaproject":
        job.notes["macros"] = "its macros are copied unread, and may expect the rows in their old order"
    elif kind not in _INERT:
        raise job.refusal(*_OBSTACLES.get(kind, (f"its part {part} is not understood", "sort it in Excel")))


def _check_pivot_source(job: Job, part: str) -> None:
    """A pivot table groups its rows, so their order is nothing to it."""
    what = f"the source of a pivot table ({part})"
    for source in job.markup(part).parse().walk("worksheetSource", "rangeSet"):
        if area := check_data_source(job, what, source, None):
            job.keep_result(what)
            if area.top == job.block.top and source.attributes.get("name", "").lower() not in job.book.tables:
                raise job.refusal(f"{what} has its header in row {area.top}", f"pass --header-row {area.top}")


def _follow_link(job: Job, sheet: Sheet | None, part: str, link: str, target: str) -> None:
    """Shapes, and some programs, put a link within the workbook among the relationships."""
    file, _, quoted = target.partition("#")
    location = unquote(quoted)
    if location and (new := followed(job, f"a link in {part}", file, location, sheet)) != location:
        index = links_part(part)
        markup = job.edited.get(index) or job.markup(index)
        for node in markup.parse().children:
            if node.attributes.get("Id") == link:
                markup.set(node, "Target", target[: target.rfind("!") + 1 or 1] + new.rpartition("!")[2])
        job.keep(index, markup)
