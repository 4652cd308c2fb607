"""Results on stdout, and notes and errors on stderr, with no password and no control code."""

import os
import re
import sys

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_URL_PASSWORD = re.compile(r"(://[^:/@\s]*:)\S*@")
_OPTION_PASSWORD = re.compile(r"(password=)[^&\s]+", re.IGNORECASE)
_SHORTEST_SECRET = 8
"""Neo4j's own minimum. Masking anything shorter would garble ordinary words."""


def printable(text: str) -> str:
    return _CONTROL.sub(lambda code: code[0].encode("unicode_escape").decode(), text)


def say(text: str = "") -> None:
    """A line of the result."""
    print(printable(text))


def tell(text: str) -> None:
    """A note or an error."""
    text = _OPTION_PASSWORD.sub(r"\1***", _URL_PASSWORD.sub(r"\1***@", text))
    secret = os.environ.get("NEO4J_PASSWORD", "")
    print(
        printable(text.replace(secret, "***") if len(secret) >= _SHORTEST_SECRET else text), file=sys.stderr
    )
