"""Where compiled kernels are kept, so that machine code never outlives the sources that it was made from.

Numba stamps an entry with its kernel's own file alone, though the code has other files inlined, and it
unpickles the entry before it looks at the stamp. So each state of the sources gets a folder of its own.
"""

import hashlib
import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching

KERNEL_PACKAGES = ("runtime", "model", "components", "hierarchy", "journeys", "parameters", "centrality")
"""These import no other part of dbplugin but `errors`, so they hold all that a kernel can inline."""

_PREFIX = "kernels-"
_FILES: dict[str, list[Path]] = {}
"""For each module, where its kernels list their machine code."""


def keep_machine_code(dispatcher: Any) -> None:
    """Cache a kernel, unless neither the install nor the user's cache folder is writable."""
    module = dispatcher.py_func.__module__
    if module.split(".")[1] not in KERNEL_PACKAGES:
        raise ImportError(f"{module} has a kernel, so its package belongs in KERNEL_PACKAGES")
    with suppress(RuntimeError):
        dispatcher._cache = _Cache(dispatcher.py_func)
        _FILES.setdefault(module, []).append(dispatcher._cache.index)


def awaits_machine_code(module: ModuleType) -> bool:
    """Whether the module's kernels can be cached, and none of them is yet."""
    files = _FILES.get(module.__name__, [])
    return bool(files) and not any(file.exists() for file in files)


@cache
def _key() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {llvmlite.__version__} {np.__version__}".encode())
    root = Path(__file__).parents[1]
    for source in sorted(path for package in KERNEL_PACKAGES for path in (root / package).rglob("*.py")):
        digest.update(source.relative_to(root).as_posix().encode() + b"\0" + source.read_bytes() + b"\0")
    return digest.hexdigest()[:16]


@cache
def _current_folder(parent: Path) -> Path:
    """Clears what earlier sources left. Numba gives each package of each install a `parent` of its own."""
    current = parent / f"{_PREFIX}{_key()}"
    for outdated in set(parent.glob(f"{_PREFIX}*")) - {current}:
        shutil.rmtree(outdated, ignore_errors=True)
    for unkeyed in parent.glob("*.nb[ic]"):
        with suppress(OSError):
            unkeyed.unlink()
    return current


class _KeyedLocator:
    """The place that Numba would choose, one folder further down."""

    def __init__(self, chosen: Any) -> None:
        self._path = _current_folder(Path(chosen.get_cache_path()))
        self._chosen = chosen

    def get_cache_path(self) -> str:
        return str(self._path)

    def ensure_cache_path(self) -> None:
        self._path.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._path.name

    def __getattr__(self, name: str) -> Any:
        return getattr(self._chosen, name)


class _KeyedEntries(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._locator = _KeyedLocator(self._locator)


class _NamedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    def save(self, key: Any, data: Any) -> None:
        """Numba numbers the files, so two processes can give one name to the code of two signatures."""
        name = self._data_name(int(hashlib.sha256(repr(key).encode()).hexdigest()[:12], 16))
        self._save_data(name, data)
        self._save_index(self._load_index() | {key: name})


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _KeyedEntries

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        name, stamp = self._impl.filename_base, self._impl.locator.get_source_stamp()
        self._cache_file = _NamedFiles(self._cache_path, name, stamp)
        self.index = Path(self._cache_file._index_path)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # A full disk, or another user's folder, costs only the next compilation.
            super().save_overload(signature, compiled)
