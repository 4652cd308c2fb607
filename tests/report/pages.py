"""Small networks to report on, and a reader of pages."""

from html.parser import HTMLParser

import pyarrow as pa

from tests.brute import Network
from tests.brute_rules import RuledNetwork

_SNAPSHOTS = ["01 12 34", "03 13 14 24", "04 12 23 34", "04 12 23"]
PAPER = Network(
    5,
    4,
    tuple(
        (int(src), int(dst), step, step)
        for step, edges in enumerate(_SNAPSHOTS, 1)
        for src, dst in edges.split()
    ),
)
"""It has the components of figure 3 of the PICCNIC paper, with the vertices numbered from 0."""

RELAY = RuledNetwork(4, 5, ((0, 1, 1, 1), (1, 2, 2, 2), (2, 3, 5, 5)), directed=True)

NAMES = ["<script>alert(1)</script>", "$\\frac{1}{$", "a & b", '"></svg><img src=x>', "東京"]


def with_names(db, name):
    src, dst, step, _ = zip(*PAPER.rows, strict=True)
    rows = pa.table({"src": [NAMES[end] for end in src], "dst": [NAMES[end] for end in dst], "time": step})
    return db.load(name, rows, replace=True)


class Page(HTMLParser):
    """The tags and attributes of a page, and the text and the query of each section."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text, self.queries, self.drawn = set(), [], {"": ""}, {}, []
        self._section, self._in_query = "", False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        self._in_query |= tag == "pre"
        if tag == "section":
            self._section = dict(attributes)["id"]
            self.text[self._section] = ""
        if tag == "svg":
            self.drawn.append(self._section)

    def handle_endtag(self, tag):
        self._in_query &= tag != "pre"

    def handle_data(self, data):
        self.text[self._section] += data
        if self._in_query:
            self.queries[self._section] = data
