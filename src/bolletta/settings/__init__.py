"""The home's optional `bolletta.toml`."""

import os
import tomllib
from datetime import date
from pathlib import Path

from pydantic import Field, PositiveInt, ValidationError, field_validator

from bolletta.errors import BollettaError
from bolletta.settings.base import StrictModel, file_error
from bolletta.settings.limits import Limits
from bolletta.settings.seller import Seller
from bolletta.settings.thresholds import Thresholds

# Workers that share one home differ in size, and a ledger URL holds a password.
_ENVIRONMENT = {"ledger_url": "BOLLETTA_LEDGER_URL", "threads": "BOLLETTA_THREADS", "memory_mb": "BOLLETTA_MEMORY_MB"}


class Settings(StrictModel):
    flat_profile_from: date = date(2027, 1, 1)
    require_approval: bool = False
    ledger_url: str | None = Field(default=None, repr=False)
    threads: PositiveInt = Field(default_factory=lambda: os.cpu_count() or 1)
    memory_mb: PositiveInt = 1500
    points_per_shard: PositiveInt = 50_000
    seller: Seller | None = None
    limits: Limits = Field(default_factory=Limits)
    checks: Thresholds = Field(default_factory=Thresholds)

    @field_validator("flat_profile_from")
    @classmethod
    def _first_of_a_month(cls, day: date) -> date:
        if day.day != 1:
            raise ValueError("must be the first day of a month")
        return day


def load_settings(path: Path) -> Settings:
    try:
        values = tomllib.loads(path.read_text("utf-8-sig")) if path.exists() else {}
    except tomllib.TOMLDecodeError as error:
        raise BollettaError(f"{path}: {error}") from None
    except UnicodeDecodeError:
        raise BollettaError(f"{path}: not UTF-8 text; save it as UTF-8") from None
    values |= {key: os.environ[name] for key, name in _ENVIRONMENT.items() if os.environ.get(name)}
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        raise file_error(path, error) from None
