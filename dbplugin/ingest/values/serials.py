"""The numbers that spreadsheets hold for dates: days since the end of 1899, with the time as a fraction."""

import numpy as np

from dbplugin.ingest.values.time_scale import Scale
from dbplugin.model.contacts import Flags, Integers

SERIAL_OF_1970 = 25_569
USUAL_SERIALS = range(SERIAL_OF_1970, 60_000)
"""From 1970 to 2064."""

_LAST_SERIAL = 2_958_465
_DECIMALS_OF_MILLISECONDS = 8


def from_serials(scale: Scale, ticks: Integers, valid: Flags) -> tuple[Scale, Integers, Flags]:
    """Dates if all are whole. A time is rounded to the second, unless its digits tell the millisecond."""
    days, fraction = np.divmod(ticks, 10**scale.decimals)
    valid = valid & (days >= 0) & (days <= _LAST_SERIAL)
    days = (days - SERIAL_OF_1970) * valid
    if not fraction[valid].any():
        return Scale("date"), days, valid
    seconds = fraction / 10**scale.decimals * 86_400
    precise = fraction % 10 ** max(scale.decimals - _DECIMALS_OF_MILLISECONDS + 1, 0) != 0
    milliseconds = np.where(precise, np.rint(seconds * 1000), np.rint(seconds) * 1000).astype(np.int64)
    return Scale("timestamp"), (days * 86_400_000 + milliseconds) * 1000, valid
