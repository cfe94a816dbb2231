"""What a run recorded when it was planned: all that its shards need, and all that a replay needs."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from pydantic import BaseModel, model_validator

from bolletta.billing.reissues import Reissue
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.datasets import BUCKET_COUNT
from bolletta.ledger.catalog import Part
from bolletta.settings.billing import BillingSettings

MANIFEST_FILE = "manifest.json"


def shard_buckets(shard: int, shard_count: int) -> range:
    return range(shard * BUCKET_COUNT // shard_count, (shard + 1) * BUCKET_COUNT // shard_count)


def shard_of(bucket: int, shard_count: int) -> int:
    return ((bucket + 1) * shard_count - 1) // BUCKET_COUNT


def inputs_folder(home: Home, run_id: str) -> Path:
    return home.runs / run_id / "inputs"


@dataclass(frozen=True)
class IssuedFile:
    """A result of an earlier issued run."""

    path: str
    result: str
    run_order: int
    first_bucket: int
    last_bucket: int


class Manifest(BaseModel):
    """A field that format 1 lacked has that format's behaviour as its default."""

    format_version: int = 1
    run_id: str
    billing_month: date
    invoice_date: date
    first_month: date  # supply before it is left alone
    first_issue_source_id: int | None = None  # the last source that the home's first issued run saw
    settings: BillingSettings
    run_order: int  # its place among the issued runs, if it is issued
    round: int  # its place among those of its billing month
    is_restricted: bool
    shard_count: int
    oldest_baseline_seq: int | None
    parts: list[Part]
    issued_files: list[IssuedFile]
    reissues: list[Reissue] = []

    @model_validator(mode="before")
    @classmethod
    def _from_format_1(cls, fields: dict[str, object]) -> dict[str, object]:
        if "settings" in fields:
            return fields
        return fields | {"settings": {"flat_profile_from": fields["flat_profile_from"]}}

    @property
    def flat_profile_from(self) -> date:
        return self.settings.flat_profile_from

    @classmethod
    def read(cls, home: Home, run_id: str) -> "Manifest":
        path = inputs_folder(home, run_id) / MANIFEST_FILE
        if not path.exists():
            raise BollettaError(f"{path} is missing: the run was cleaned up, or the home is incomplete")
        return cls.model_validate_json(path.read_bytes())

    def variables(self) -> dict[str, object]:
        """What the SQL reads with `getvariable`."""
        names = (
            "billing_month",
            "invoice_date",
            "first_month",
            "first_issue_source_id",
            "run_order",
            "round",
            "is_restricted",
            "format_version",
        )
        return {
            **self.settings.variables(),
            **{name: getattr(self, name) for name in names},
            "is_narrowed": self.is_restricted,
        }
