"""An XML part as a tree that knows its bytes, so that an edit leaves all the others as they were."""

import re
from collections.abc import Callable, Iterable, Iterator
from xml.sax.saxutils import escape

from nlscore.files.xlsx.package import new_parser

# Rows are not kept, so this is far more than any list of links or points.
_MOST_NODES = 4_000_000
_ATTRIBUTE = rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')"""
_ATTRIBUTES = re.compile(_ATTRIBUTE)
_TAG_NAME = re.compile(rb"<([^\s/>]+)")
_START_TAG = re.compile(rb"<[^\s/>]+(?:%s)*\s*/?>" % _ATTRIBUTE)

Edit = tuple[int, int, bytes]
"""What takes the place of the bytes from one offset to another."""


class Node:
    """An element. Its name has lost its prefix; those of its attributes have not."""

    __slots__ = ("attributes", "children", "closing", "name", "start", "text")

    def __init__(self, name: str, attributes: dict[str, str], start: int) -> None:
        self.name, self.attributes, self.start, self.closing = name, attributes, start, start
        self.children: list[Node] = []
        self.text = ""

    def child(self, name: str) -> "Node | None":
        return next((child for child in self.children if child.name == name), None)

    def walk(self, *names: str) -> Iterator["Node"]:
        """This element and all within it, or those of them that have one of the names."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            if not names or node.name in names:
                yield node
            waiting += reversed(node.children)

    @property
    def link(self) -> str | None:
        """The id of the relationship that it points to."""
        return next((value for name, value in self.attributes.items() if name.endswith(":id")), None)


class Markup:
    def __init__(self, xml: bytes) -> None:
        self.xml = xml
        self.edits: list[Edit] = []

    def parse(self, on_row: Callable[[Node], None] | None = None) -> Node:
        """The root. A sheet's rows go to `on_row` one by one, and stay out of the tree."""
        parser = new_parser()
        open_nodes = [Node("", {}, 0)]
        count = kept = 0

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal count, kept
            node = Node(name.rpartition(":")[2], attributes, parser.CurrentByteIndex)
            if node.name == "row":
                kept = count
            if (count := count + 1) > _MOST_NODES:
                raise ValueError(f"a part has more than {_MOST_NODES:,} elements")
            open_nodes[-1].children.append(node)
            open_nodes.append(node)

        def end(_: str) -> None:
            nonlocal count
            node = open_nodes.pop()
            node.closing = parser.CurrentByteIndex
            if on_row and node.name == "row" and open_nodes[-1].name == "sheetData":
                on_row(open_nodes[-1].children.pop())
                count = kept

        def text(data: str) -> None:
            if not (node := open_nodes[-1]).children and node.name != "sheetData":
                node.text += data

        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.Parse(self.xml, True)
        return open_nodes[0].children[0]

    def _match(self, pattern: re.Pattern[bytes], node: Node) -> re.Match[bytes]:
        found = pattern.match(self.xml, node.start)
        if not found or b"\0" in found[0]:
            raise ValueError("its XML is not in UTF-8; save it again in Excel")
        return found

    def tag_name(self, node: Node) -> bytes:
        return self._match(_TAG_NAME, node)[1]

    def content_start(self, node: Node) -> int:
        return self._match(_START_TAG, node).end()

    def end(self, node: Node) -> int:
        if (
            not node.children
            and not node.text
            and self.xml.endswith(b"/>", 0, at := self.content_start(node))
        ):
            return at
        return self.xml.index(b">", node.closing) + 1

    def attribute(self, node: Node, name: str, value: str | None) -> Edit:
        """The edit that sets an attribute, or takes it away for None."""
        new = b"" if value is None else b' %s="%s"' % (name.encode(), encoded(value))
        at = after_name = self._match(_TAG_NAME, node).end()
        while found := _ATTRIBUTES.match(self.xml, at):
            if found[1] == name.encode():
                return at, found.end(), new
            at = found.end()
        return after_name, after_name, new

    def set(self, node: Node, name: str, value: str | None) -> None:
        self.edits.append(self.attribute(node, name, value))

    def set_text(self, node: Node, text: str) -> None:
        """For an element that has text already."""
        self.edits.append((self.content_start(node), node.closing, encoded(text)))

    def remove(self, node: Node) -> None:
        self.edits.append((node.start, self.end(node), b""))

    def spliced(self, start: int, end: int, edits: Iterable[Edit]) -> bytes:
        """A stretch of the XML with edits made. One that lies within another is void."""
        pieces: list[bytes] = []
        for first, last, new in sorted(edits):
            if first >= start:
                pieces += self.xml[start:first], new
                start = last
        return b"".join([*pieces, self.xml[start:end]])

    def edited(self) -> bytes:
        return self.spliced(0, len(self.xml), self.edits)


def encoded(text: str) -> bytes:
    """As ASCII, which suits whatever encoding the part declares."""
    return escape(text, {'"': "&quot;", "\r": "&#13;"}).encode("ascii", "xmlcharrefreplace")
