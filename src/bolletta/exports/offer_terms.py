"""The offer's clauses in words, for `explain`."""

from collections.abc import Iterator
from datetime import date

from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.tariffs.wording import Wording, recorded_offer


def offer_terms(session: Session, month: date, customer_id: str) -> Iterator[str]:
    """`session` has priced the point's months."""
    session.set(supply_month=month, customer_id=customer_id)
    sentences = [
        sentence
        for row in session.rows(sql_text("exports/explain/offer_terms"))
        if (offer := recorded_offer(row["definition"]))
        for sentence in Wording(offer, "en", month, row["terms"] or {}, row["options"]).sentences()
    ]
    for number, sentence in enumerate(dict.fromkeys(sentences)):
        yield f"  {'' if number else 'offer:':<10} {sentence}"
