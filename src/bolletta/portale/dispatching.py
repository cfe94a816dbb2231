"""The regulated charges that an offer passes on: `Dispacciamento` and `ComponentiRegolate`."""

from xml.etree.ElementTree import Element

from bolletta.portale.elements import code, codes, figure, filled, text
from bolletta.portale.filed import Filed, LeftOut, check_prices, plain

_PARTS = {"03": "msd", "04": "modeol", "05": "uniess", "06": "terna", "07": "capprod", "08": "interr"}
_OWN_VALUE = "99"
_KNOWN = {f"{number:02}" for number in range(1, 15)} | {_OWN_VALUE}
_REGULATED = {"01": "pcv", "02": "ppe"}


def add_dispatching(filed: Filed, offer: Element, *, is_household: bool) -> None:
    listed = set()
    for row in filled(offer, "Dispacciamento"):
        kind, value = code(row, "TIPO_DISPACCIAMENTO"), figure(row, "VALORE_DISP")
        if kind not in _KNOWN:
            raise LeftOut(f"TIPO_DISPACCIAMENTO {kind or 'is missing or'} has no meaning for electricity")
        listed.add(kind)
        if kind != _OWN_VALUE and value is not None:
            filed.warn("dispatching_value", f"Code {kind} is billed at its regulated value, not at {plain(value)}.")
        elif kind == _OWN_VALUE and value is None:
            raise LeftOut("its own dispatching, code 99, has no VALORE_DISP")
        elif value:
            check_prices({"dispatching": value}, is_spread=True)
            description = text(row, "NOME") or "Dispacciamento, corrispettivo del venditore"
            filed.add_charge(filed.unused_component("own_dispatching"), description, value, "EUR/kWh")

    regulated = codes(offer, "ComponentiRegolate/CODICE")
    if unknown := [each for each in regulated if each not in _REGULATED]:
        raise LeftOut(f"the regulated component {unknown[0]} has no meaning for electricity")
    names = [*_dispatching(filed, listed), *_last_resort(filed, listed, is_household=is_household)]
    filed.fields["pass_through"] = [*names, *map(_REGULATED.get, regulated)]
    if is_household and "14" not in listed:
        filed.warn("no_cdispd", "It lacks code 14, CDISPD, which household offers filed from April 2026 must use.")


def _dispatching(filed: Filed, listed: set[str]) -> list[str]:
    """One dispatching and one capacity at most, since each code of a kind stands for the same cost."""
    parts = sorted(listed & _PARTS.keys())
    if "14" in listed:
        used, names = {"14"}, ["cdispd"]
    elif "02" in listed:
        used, names = {"02"}, ["dispatching", "capacity_protected"]
        filed.warn("protected_dispatching", "Code 02, PD, is billed as dispatching plus the protected capacity.")
    else:
        capacity = min(listed & {"09", "10"}, default=None)
        used = {*(["01"] if "01" in listed else parts), *filter(None, [capacity])}
        # The part 07 is no longer charged.
        is_whole = "01" in listed or set(parts) >= _PARTS.keys() - {"07"}
        names = ["dispatching"] if is_whole else [_PARTS[part] for part in parts]
        if not names and _OWN_VALUE not in listed:
            filed.warn("no_dispatching", "No dispatching is listed, so none is billed: it may be in the text.")
        if parts and "01" not in listed:
            filed.warn("old_dispatching_codes", f"It lists dispatching by its old parts, {', '.join(parts)}.")
        names += {"09": ["capacity_monthly"], "10": ["capacity_protected"], None: []}[capacity]
    if twice := sorted(listed - used - {"11", "12", "13", _OWN_VALUE}):
        filed.warn("dispatching_twice", f"Code {', '.join(twice)} would bill a cost twice, and is left out.")
    return names


def _last_resort(filed: Filed, listed: set[str], *, is_household: bool) -> list[str]:
    """Of 11, 12 and 13, the Portale applies that of the service which the customer would fall back on."""
    if others := sorted(listed & ({"11", "12"} if is_household else {"13"})):
        customer = "a household" if is_household else "a business"
        filed.warn("other_customers_code", f"Code {', '.join(others)} does not apply to {customer}, and is not billed.")
    if is_household:
        return ["dispbt"] * ("13" in listed)
    return ["recovery"] if "11" in listed else ["gradual_recovery"] * ("12" in listed)
