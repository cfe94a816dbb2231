"""What a flow code says about its content. Everything else is read from the elements."""

from dataclasses import dataclass

from bolletta.ingest.document import Refused, SetAside

# Each of these also exists with the ending 2G.
_CORRECTED_BY = {
    "PDO": "RFO",
    "PNO": "RNO",
    "SNM": "RSN",
    "VNO": "RNV",
    "EIN": "RIN",
    "SM": "SMR",
    "RT": "RTR",
    "DS": "DSR",
    "AV": "AVR",
    "VP": "VPR",
    "INT": "INTR",
}
_CORRECTS = {correction: family for family, correction in _CORRECTED_BY.items()}
_SENT_AT_A_SWITCH = frozenset({"SOF", "SNF", "F2G", "SOS", "SNS", "S2G"})
_METER_CHANGE = "SMIS"


@dataclass(frozen=True)
class Flow:
    code: str
    family: str  # the periodic 1G code that this one corrects or is the 2G form of
    is_correction: bool

    @property
    def is_2g(self) -> bool:
        return self.code.endswith("2G")

    @property
    def is_history(self) -> bool:
        return self.code in _SENT_AT_A_SWITCH

    @property
    def is_meter_change(self) -> bool:
        return self.code == _METER_CHANGE

    @property
    def is_activation(self) -> bool:
        return self.family == "AV"

    @property
    def is_handover(self) -> bool:
        """A change of supplier or of holder, read on the eve of its date."""
        return self.family in ("SNM", "VNO")

    @property
    def multipliers_applied(self) -> bool:
        """Only a 1G hourly meter sends everything already multiplied."""
        return self.family == "PDO" and not self.is_2g


def flow_of(code_text: str | None) -> Flow:
    code = (code_text or "").strip().upper()
    if not code:
        raise Refused("FlussoMisure", "the attribute CodFlusso is missing, so the kind of flow is unknown")
    if code in _SENT_AT_A_SWITCH or code == _METER_CHANGE:
        return Flow(code, code, is_correction=False)
    base = code.removesuffix("2G")
    if base not in _CORRECTED_BY and base not in _CORRECTS:
        raise SetAside("CodFlusso", f"the flow {code[:20]} is not one that billing knows")
    return Flow(code, _CORRECTS.get(base, base), is_correction=base in _CORRECTS)
