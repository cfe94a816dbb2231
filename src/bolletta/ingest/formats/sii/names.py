"""What the name of an SII file says: when it was handed over, and its place among the files of that moment."""

import re
from dataclasses import dataclass
from datetime import datetime

# <distributor>_<user>_<YYYYMM>_<code>_<YYYYMMDDhhmmss>_<sequence><contract>[_<R|NR>]
_STAMPED = re.compile(r"_\d{6}_+[A-Z][A-Z0-9]{1,7}_+(20\d{12})(?:_+([A-Z0-9]+))?(?![A-Z0-9])", re.ASCII | re.IGNORECASE)
_CONTRACT_LENGTH = 6


@dataclass(frozen=True)
class Stamp:
    sent_at: datetime
    sent_seq: int = 0


def stamp_in_name(name: str) -> Stamp | None:
    """The stamp in the last part of a path, if it is named like an SII flow."""
    found = _STAMPED.search(re.split(r"[/\\]", name)[-1])
    if not found:
        return None
    try:
        sent_at = datetime.strptime(found[1], "%Y%m%d%H%M%S")
    except ValueError:
        return None
    tail = found[2] or ""
    digits = tail[: len(tail) - len(tail.lstrip("0123456789"))]
    # A contract code may start with digits too; it then takes its full length.
    if len(tail) > _CONTRACT_LENGTH:
        digits = digits[: len(tail) - _CONTRACT_LENGTH]
    return Stamp(sent_at, int(digits[:9] or 0))
