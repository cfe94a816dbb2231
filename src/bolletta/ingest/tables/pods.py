"""POD codes as operators write them."""

import re

from bolletta.errors import UsageError

POD_LENGTH = 14  # an optional 15th character is a check character
POD_PATTERN = r"IT[0-9A-Z]{3}E[0-9A-Z]{8}[0-9A-Z]?"

# A name has no column to say "this is a POD", so the digits must be digits: FORNITURE_ITALIAENERGIA is none.
_POD_IN_NAME = re.compile(r"IT[0-9]{3}E[0-9A-Z][0-9]{7}(?![0-9]{2})", re.ASCII)


def normalise_pod(text: str) -> str | None:
    """The 14-character code, or None if the text is not a POD."""
    code = text.strip().upper()
    return code[:POD_LENGTH] if re.fullmatch(POD_PATTERN, code) else None


def parse_pod(text: str) -> str:
    """A POD given as an argument."""
    if pod := normalise_pod(text):
        return pod
    raise UsageError(f"{text!r} is not a POD, such as IT001E12345678")


def pod_in_name(name: str) -> str | None:
    """The POD in a file's name, else in the nearest folder's. None if that name holds two different ones."""
    for step in reversed(re.split(r"[/\\]", name.upper())):
        if codes := set(_POD_IN_NAME.findall(step)):
            return codes.pop() if len(codes) == 1 else None
    return None
