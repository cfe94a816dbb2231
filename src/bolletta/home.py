"""The folder that holds all state."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from bolletta.errors import BollettaError
from bolletta.settings import Settings, load_settings


@dataclass(frozen=True)
class Home:
    root: Path
    settings: Settings

    @classmethod
    def open(cls, root: Path | str | None = None) -> "Home":
        """Open `root`, else `$BOLLETTA_HOME`, else `./bolletta-home`, creating it on first use."""
        path = Path(root or os.environ.get("BOLLETTA_HOME") or "bolletta-home").expanduser().resolve()
        try:
            for folder in ("inbox", "tariffs"):
                (path / folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise BollettaError(f"{path} cannot be used as a home: {error.strerror}") from None
        return cls(path, load_settings(path / "bolletta.toml"))

    def with_share(self, **resources: int) -> "Home":
        """For one of several jobs that run at once: its `threads` and `memory_mb`."""
        return replace(self, settings=self.settings.model_copy(update=resources))

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def tariffs(self) -> Path:
        return self.root / "tariffs"

    @property
    def lake(self) -> Path:
        return self.root / "lake"

    @property
    def archive(self) -> Path:
        """The originals of everything loaded, by checksum."""
        return self.root / "archive"

    @property
    def runs(self) -> Path:
        return self.root / "runs"

    @property
    def reports(self) -> Path:
        """Pages derived from the rest; losing them loses no record."""
        return self.root / "reports"

    @property
    def scratch(self) -> Path:
        return self.root / "tmp"
