"""Writes the page whole or not at all."""

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from dbplugin.errors import InputError


def save(page: str, path: str | os.PathLike[str]) -> None:
    try:
        _write(page, Path(path).expanduser())
    except OSError as error:
        raise InputError(f'cannot write "{path}": {error.strerror}; choose another --output') from error


def _write(page: str, path: Path) -> None:
    if path.exists() and not path.is_file():  # A pipe or a terminal, which must not be replaced.
        path.write_text(page, encoding="utf-8")
        return
    target = Path(os.path.realpath(path))
    if target.exists() and not _may_replace(target):
        raise InputError(
            f'"{path}" exists and is not a web page, so it was left as it is; choose another --output'
        )
    draft = target.with_name(f".{uuid.uuid4().hex}.html")
    try:
        draft.write_text(page, encoding="utf-8")
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _may_replace(file: Path) -> bool:
    """A slip of the hand must not cost the user a database or its source."""
    with file.open("rb") as content:
        start = content.read(14).lower()
    return start in (b"", b"<!doctype html") or file.suffix.lower() in (".html", ".htm")
