"""The kWh and the index of `quote --portale`, which may be given by band."""

import re
from collections.abc import Callable
from decimal import Decimal

from bolletta.errors import UsageError

_STANDARD_BANDS = ("F1", "F2", "F3")


def by_band(option: str, text: str, number: Callable[[str], Decimal]) -> dict[str, Decimal]:
    """`2700` as the band `all`, or `F1=900,F2=800,F3=1000`, or `900/800/1000`."""
    if "=" not in text:
        figures = text.split("/")
        if len(figures) == len(_STANDARD_BANDS):
            return dict(zip(_STANDARD_BANDS, map(number, figures), strict=True))
        return {"all": number(text)}
    pairs = [re.fullmatch(r"([\w-]+)=(.+)", pair) for pair in re.split(r"[,;\s]+", text.strip())]
    values = {_band(pair[1]): number(pair[2]) for pair in pairs if pair}
    if len(values) < len(pairs) or "all" in values:
        raise UsageError(f"{option} {text}: name each band once, with decimal points, as in F1=900,F2=800,F3=1000")
    return values


def _band(name: str) -> str:
    return name.upper() if re.fullmatch(r"[fF]\d+", name) else name.lower()
