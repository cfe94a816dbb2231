"""What every validated file shares: strict models and errors that name the field."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from bolletta.errors import BollettaError


class StrictModel(BaseModel):
    """A misspelt key is an error, never a silent default."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def file_error(path: Path, error: ValidationError) -> BollettaError:
    faults = []
    for fault in error.errors():
        field = ".".join(str(step + 1 if isinstance(step, int) else step) for step in fault["loc"])
        cause = "unknown field" if fault["type"] == "extra_forbidden" else fault["msg"].removeprefix("Value error, ")
        faults.append(f"{path}: {field}: {cause}" if field else f"{path}: {cause}")
    return BollettaError("\n".join(faults))
