"""An offer's bands: one of the standard schemes, or its own week."""

import re
from dataclasses import dataclass
from itertools import groupby
from xml.etree.ElementTree import Element

from bolletta.portale.elements import choice, code, text
from bolletta.portale.filed import Fields, LeftOut

_SCHEMES = {
    "01": ("mono", {"01": "F0"}),
    "03": ("bands", {"01": "F1", "02": "F2", "03": "F3"}),
    "07": ("peak_offpeak", {"07": "peak", "08": "offpeak"}),
    "91": ("two_bands", {"01": "F1", "91": "F23"}),
    "92": ("f2_f13", {"02": "F2", "92": "F13"}),
    "93": ("f3_f12", {"03": "F3", "93": "F12"}),
    **{f"0{count}": ("own", {}) for count in (2, 4, 5, 6)},
}
_OWN_NAMES = dict(enumerate(("prima", "seconda", "terza", "quarta", "quinta", "sesta", "picco", "fuori_picco"), 1))
_DAYS = {
    "mon": "F_LUNEDI",
    "tue": "F_MARTEDI",
    "wed": "F_MERCOLEDI",
    "thu": "F_GIOVEDI",
    "fri": "F_VENERDI",
    "sat": "F_SABATO",
    "sun": "F_DOMENICA",
    "holiday": "F_FESTIVITA",
}
_STANDARD_WEEKS = {
    "bands": ["28-3,32-2,76-1,92-2,96-3"] * 5 + ["28-3,92-2,96-3", "96-3", "96-3"],
    "peak_offpeak": ["32-8,80-7,96-8"] * 5 + ["96-8", "96-8", ""],
}
_PARTS_OF_CODE = {"91": {"02", "03"}, "92": {"01", "03"}, "93": {"01", "02"}}


@dataclass(frozen=True)
class Scheme:
    formulation: str
    band_of_code: dict[str, str]
    own_bands: Fields

    @property
    def bands(self) -> list[str]:
        return list(self.band_of_code.values())

    def bands_named(self, band_codes: list[str]) -> list[str]:
        """The scheme's bands that those codes make up. No code stands for all."""
        named = {part for each in band_codes for part in _PARTS_OF_CODE.get(each, {each})}
        if not named or (self.formulation == "mono" and named in ({"01"}, {"01", "02", "03"})):
            return self.bands
        parts = {band: _PARTS_OF_CODE.get(each, {each}) for each, band in self.band_of_code.items()}
        bands = [band for band, own in parts.items() if own <= named]
        if named != {part for band in bands for part in parts[band]}:
            raise LeftOut(f"band {', '.join(band_codes)} is not among the offer's, {', '.join(self.bands)}")
        return bands


def read_scheme(offer: Element) -> Scheme:
    formulation, band_of_code = choice(offer, "TipoPrezzo/TIPOLOGIA_FASCE", _SCHEMES)
    if formulation != "own" and formulation not in _STANDARD_WEEKS:
        return Scheme(formulation, band_of_code, {})
    week = {
        day: _hours(written)
        for day, name in _DAYS.items()
        if (written := text(offer, f"FasceOrarieSettimanale/{name}"))
    }
    if formulation != "own":
        standard = dict(zip(_DAYS, _STANDARD_WEEKS[formulation], strict=True))
        if all(standard[day] and hours == _hours(standard[day]) for day, hours in week.items()):
            return Scheme(formulation, band_of_code, {})
    if missing := [name for day, name in _DAYS.items() if day != "holiday" and day not in week]:
        scheme = code(offer, "TipoPrezzo/TIPOLOGIA_FASCE")
        raise LeftOut(f"its bands (scheme {scheme}) need FasceOrarieSettimanale, which lacks {missing[0]}")
    return _own_scheme(week)


def _hours(written: str) -> list[int]:
    """The band of each hour of a day."""
    hours: list[int] = []
    for pair in written.replace(" ", "").split(","):
        if not (found := re.fullmatch(r"(\d\d?)-0?([1-8])", pair)) or int(found[1]) <= 4 * len(hours):
            raise LeftOut(f"the bands of a day, {written}, cannot be read")
        if int(found[1]) % 4:
            raise LeftOut(f"its bands change within an hour ({written}), and an offer file's go by the hour")
        hours += [int(found[2])] * (int(found[1]) // 4 - len(hours))
    if len(hours) != 24:
        raise LeftOut(f"the bands of a day, {written}, do not end at 96")
    return hours


def _own_scheme(week: dict[str, list[int]]) -> Scheme:
    days_of_spell: dict[tuple[int, int, int], list[str]] = {}
    for day, hours in week.items():
        for band, same in groupby(range(24), hours.__getitem__):
            spell = list(same)
            days_of_spell.setdefault((band, spell[0], spell[-1] + 1), []).append(day)
    own_bands: Fields = {}
    for (band, first, end), days in sorted(days_of_spell.items()):
        own_bands.setdefault(_OWN_NAMES[band], []).append({"days": days, "from": first, "to": end})
    return Scheme("own", {f"0{band}": name for band, name in _OWN_NAMES.items() if name in own_bands}, own_bands)
