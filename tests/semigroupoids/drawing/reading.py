"""What a reader sees in a rendered picture, or in a notebook."""

from dataclasses import dataclass
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

SVG = "{http://www.w3.org/2000/svg}"


@dataclass
class Seen:
    texts: list
    nodes: dict  # the texts of each
    heights: dict
    edges: list  # (tail, head, text, heads)


def seen(picture):
    pytest.importorskip("pygraphviz")
    root = ElementTree.fromstring(picture.render("svg"))

    def texts(element):
        return [(text.text or "").replace("\xa0", " ").strip() for text in element.iter(f"{SVG}text")]

    found = Seen(texts(root), {}, {}, [])
    for group in root.iter(f"{SVG}g"):
        title = group.findtext(f"{SVG}title")
        if group.get("class") == "node":
            found.nodes[title] = texts(group)
            found.heights[title] = [-float(text.get("y")) for text in group.iter(f"{SVG}text")][:1]
        elif group.get("class") == "edge":
            found.edges.append(
                (*title.split("->"), " ".join(texts(group)), len(group.findall(f"{SVG}polygon")))
            )
    return found


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.text, self.tags, self.rows = "", set(), []
        self._in_cell = False
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag != "td"

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data
