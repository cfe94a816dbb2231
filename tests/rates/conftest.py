import csv
import io

import pytest


@pytest.fixture
def rates(cli):
    """What `bolletta tariffs MONTH --class CLASS` shows, by rate."""

    def of(month, tariff_class):
        shown = cli("tariffs", month, "--class", tariff_class, "--format", "csv")
        assert shown.code == 0, shown.err
        return {row["rate"]: row for row in csv.DictReader(io.StringIO(shown.out))}

    return of
