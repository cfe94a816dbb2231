"""The home's optional `bolletta.toml`."""

import os
import tomllib
from pathlib import Path

from pydantic import Field, PositiveInt, ValidationError

from bolletta.errors import BollettaError
from bolletta.settings.base import file_error
from bolletta.settings.billing import BillingSettings
from bolletta.settings.documents import Documents
from bolletta.settings.limits import Limits
from bolletta.settings.numbering import Numbering
from bolletta.settings.reconciling import Reconciling
from bolletta.settings.seller import Seller
from bolletta.settings.thresholds import Thresholds

# Workers that share one home differ in size, and a ledger URL holds a password.
_ENVIRONMENT = {"ledger_url": "BOLLETTA_LEDGER_URL", "threads": "BOLLETTA_THREADS", "memory_mb": "BOLLETTA_MEMORY_MB"}


class Settings(BillingSettings):
    require_approval: bool = Field(default=False, description="A scheduled run waits for a person before it issues.")
    fetch_rates: bool = Field(
        default=False, description="daily_ingest loads the Portale Offerte's parameter file when it changes."
    )
    portale_url: str = Field(
        default="https://www.ilportaleofferte.it/portaleOfferte/resources/opendata/csv/",
        description="Where the Portale Offerte keeps its open data, for fetch-rates.",
    )
    ledger_url: str | None = Field(
        default=None,
        repr=False,
        description="A postgresql:// or sqlite:/// URL, in place of the home's ledger.sqlite.",
        examples=["postgresql://bolletta@db.example/bolletta"],
    )
    threads: PositiveInt = Field(
        default_factory=lambda: os.cpu_count() or 1, description="For each process. By default, all cores."
    )
    memory_mb: PositiveInt = Field(default=1500, description="What a process sizes its batches and DuckDB to.")
    points_per_shard: PositiveInt = Field(default=50_000, description="How many points are priced together.")
    seller: Seller | None = None
    documents: Documents = Field(default_factory=Documents)
    numbering: Numbering = Field(default_factory=Numbering)
    limits: Limits = Field(default_factory=Limits)
    checks: Thresholds = Field(default_factory=Thresholds)
    reconcile: Reconciling = Field(default_factory=Reconciling)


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
