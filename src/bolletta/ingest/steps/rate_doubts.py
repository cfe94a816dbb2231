"""Listing the doubtful rates of the files that a load brought."""

from bolletta.errors import BollettaError
from bolletta.ingest.steps.arrival import Arrival
from bolletta.lake.datasets import PARAMETERS, RATES
from bolletta.ledger import Ledger, catalog


class RateFiles:
    def __init__(self) -> None:
        self._names: dict[int, str] = {}

    def add(self, arrival: Arrival) -> None:
        if arrival.parsed and arrival.parsed.tables.keys() & {PARAMETERS.name, RATES.name}:
            self._names[arrival.source_id] = arrival.name

    def warnings(self, ledger: Ledger) -> list[str]:
        """Once they are stored. A file that was loaded before has no rows under its new id, and says nothing."""
        if not self._names:
            return []
        from bolletta.lake.session import Session
        from bolletta.tariffs.book import load_book
        from bolletta.tariffs.doubts import Doubts
        from bolletta.tariffs.rate_tables import add_loaded_rates

        try:
            book = load_book(ledger.home, ())
        except BollettaError as error:
            return [f"the loaded rates were not compared with the known ones: {error}"]
        with ledger.read() as connection:
            parts = catalog.parts_at(connection, catalog.watermark(connection))
        with Session(ledger.home) as session:
            files = add_loaded_rates(session, book, parts)
        doubts, by_id = Doubts(book), {file.source_id: file for file in files}
        return [
            f"{name}: {doubt}"
            for source_id, name in self._names.items()
            for doubt in (
                doubts.of_parameter_file(by_id[source_id], files) if source_id in by_id else doubts.of_table(source_id)
            )
        ]
