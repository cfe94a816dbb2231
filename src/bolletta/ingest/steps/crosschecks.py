"""The checks of a load that look at more than one document."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bolletta.civil_time import today
from bolletta.ingest.document import Refused
from bolletta.ingest.steps.arrival import Arrival
from bolletta.lake.datasets import CONSUMPTIONS, CONTRACTS, CURVES, PRICES, REGISTERS
from bolletta.ledger import Ledger, catalog

_SAME_PRICE_EUR_MWH = Decimal("0.00001")
_PODS_SHOWN = 5
_PODS_BETWEEN_MERGES = 500_000


def refuse_rival_prices(arrivals: Iterable[Arrival]) -> Iterator[Arrival]:
    """Two members of one zip that price a period differently are both refused: neither is the later one."""
    for _, members in groupby(arrivals, lambda arrival: arrival.file_number):
        priced = []
        for arrival in members:
            if len(arrival.names) > 1 and arrival.parsed and PRICES.name in arrival.parsed.tables:
                priced.append((arrival, arrival.parsed.tables[PRICES.name]))
            else:
                yield arrival
        first_seen: dict[tuple[date, int, int], tuple[Decimal, Arrival]] = {}
        for arrival, prices in priced if len(priced) > 1 else ():
            for row in prices.to_pylist():
                price, rival = first_seen.setdefault(
                    (row["day"], row["minutes"], row["period"]), (row["pun_eur_mwh"], arrival)
                )
                if abs(price - row["pun_eur_mwh"]) >= _SAME_PRICE_EUR_MWH:
                    for one, other in ((arrival, rival), (rival, arrival)):
                        cause = f"{other.names[-1]} in the same zip has other prices for that day: load one of them"
                        one.refuse(one.refused or Refused(str(row["day"]), cause))
        yield from (arrival for arrival, _ in priced)


class MeteredPoints:
    """The points that a load brought readings for."""

    def __init__(self) -> None:
        self._pods = [pa.array([], pa.string())]
        self._unmerged = 0
        self._furthest_ahead = (today(), "")

    def add(self, arrival: Arrival) -> None:
        for dataset in (CURVES, REGISTERS, CONSUMPTIONS):
            if arrival.parsed and dataset.name in arrival.parsed.tables:
                rows = arrival.parsed.tables[dataset.name]
                if rows.num_rows and (last_day := pc.max(rows["day"]).as_py()) > self._furthest_ahead[0]:
                    self._furthest_ahead = (last_day, arrival.name)
                self._pods.append(pc.unique(rows["pod"]).cast(pa.string()))
                self._unmerged += len(self._pods[-1]) + 100  # an array's own weight
        if self._unmerged > max(_PODS_BETWEEN_MERGES, len(self._pods[0])):
            self._pods, self._unmerged = [pc.unique(pa.chunked_array(self._pods))], 0

    def warnings(self, ledger: Ledger) -> list[str]:
        day, name = self._furthest_ahead
        return [f"{name}: meter data is dated {day}, which is in the future"] * bool(name) + self._unknown(ledger)

    def _unknown(self, ledger: Ledger) -> list[str]:
        unknown = pc.unique(pa.chunked_array(self._pods))
        if not len(unknown):
            return []
        with ledger.read() as connection:
            parts = catalog.parts_at(connection, catalog.watermark(connection))
        contracted = [pa.array([], pa.string())]
        for part in parts:
            if part.dataset == CONTRACTS.name:
                with pq.ParquetFile(ledger.home.root / part.path) as file:
                    contracted += file.read(["pod"])["pod"].chunks
        unknown = unknown.filter(pc.invert(pc.is_in(unknown, pa.concat_arrays(contracted)))).sort()
        if not len(unknown):
            return []
        shown = ", ".join(unknown[:_PODS_SHOWN].to_pylist())
        more = f" and {len(unknown) - _PODS_SHOWN} more" if len(unknown) > _PODS_SHOWN else ""
        return [f"no contract for {shown}{more}: the readings are kept, and count once a contract is loaded"]
