"""HTML in which whatever is not marked as markup is text."""

from collections.abc import Iterable, Sequence
from html import escape


class Html(str):
    """Markup, which is not escaped again."""


def join(*children: str) -> Html:
    return Html("".join(child if isinstance(child, Html) else escape(child) for child in children))


def tag(name: str, *children: str, **attributes: str) -> Html:
    """An element. Write the attribute `class` as `class_`."""
    listed = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    return Html(f"<{name}{listed}>{join(*children)}</{name}>")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], numbers: Sequence[str] = ()) -> Html:
    """The columns named in `numbers` are set to the right."""
    styles = [f"text-align:{'right' if heading in numbers else 'left'}" for heading in headings]

    def line(kind: str, cells: Sequence[str]) -> Html:
        return tag("tr", *(tag(kind, cell, style=style) for cell, style in zip(cells, styles, strict=True)))

    return tag("table", tag("thead", line("th", headings)), tag("tbody", *(line("td", row) for row in rows)))


def short(name: object, limit: int = 28) -> str:
    """A name that fits a label, with what cannot be seen spelt out."""
    text = "".join(
        letter if letter.isprintable() else ascii(letter)[1:-1] for letter in str(name)[: limit + 1]
    )
    return text if len(text) <= limit else text[: limit - 1] + "…"
