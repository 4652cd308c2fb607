"""A figure with the words that go with it."""

from typing import TYPE_CHECKING, NamedTuple

from dbplugin.model.markup import Html

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Chart(NamedTuple):
    figure: "Figure | None"
    """None where there is nothing to draw; the caption then says why."""
    caption: str
    table: Html = Html()
    telling: bool = True
    """False where the caption says all that the figure does. The page then leaves the figure out."""
