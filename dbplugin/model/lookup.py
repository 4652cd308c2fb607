"""A question of reachability that a database answers by itself, in one statement."""

from dataclasses import dataclass
from typing import Any

from dbplugin.errors import InputError


@dataclass(frozen=True)
class Lookup:
    """Whom any of the vertices reaches; `backward`, who reaches any of them."""

    vertices: tuple[Any, ...]
    """Ids that the graph has, in their stored type."""
    backward: bool = False
    first_step: int | None = None
    last_step: int | None = None
    """None is an open end, so that the statement also covers what is appended later."""


def check_lookup_options(*, max_wait: object, where: object, max_hops: object) -> None:
    """Refuse each option that is not None: a statement follows the rule of the stored graph alone."""
    for flag, value in {"--max-wait": max_wait, "--where": where}.items():
        if value is not None:
            raise InputError(
                f"--show-query cannot honour {flag}, as a statement follows the graph's own rule; "
                f"derive a graph with that {flag}, and ask that one"
            )
    if max_hops is not None:
        raise InputError(
            "--show-query cannot honour --max-hops, as a statement counts no hops; leave one out"
        )
