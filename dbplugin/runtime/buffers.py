"""Memory for arrays of some megabytes that are made again and again."""

from math import prod
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

_LARGEST = 2**25
"""Larger ones go back to the system at once, which keeps the peak low."""


def pooled(shape: tuple[int, ...], dtype: npt.DTypeLike) -> npt.NDArray[Any]:
    """Like `np.empty`, from Arrow's pool. That reuses its pages, and a new one costs more than filling it."""
    size = prod(shape) * np.dtype(dtype).itemsize
    if size > _LARGEST:
        return np.empty(shape, dtype)
    return np.frombuffer(pa.allocate_buffer(size), dtype).reshape(shape)
