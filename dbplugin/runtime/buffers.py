"""Memory for arrays of some megabytes that are made again and again."""

from math import prod
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa


def pooled(shape: tuple[int, ...], dtype: npt.DTypeLike) -> npt.NDArray[Any]:
    """Like `np.empty`, from Arrow's pool. That reuses its pages, and a new one costs more than filling it."""
    return np.frombuffer(pa.allocate_buffer(prod(shape) * np.dtype(dtype).itemsize), dtype).reshape(shape)
