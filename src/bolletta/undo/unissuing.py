"""Taking back the latest issued run, for one that never went to SdI."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain
from pathlib import Path

from sqlalchemy import Connection, update

from bolletta.billing.reissues import carried_out
from bolletta.billing.results import bind_results
from bolletta.documents import fatturapa, pdf, sepa
from bolletta.documents.render import PDF_FORMATS
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.renderings import SET_ASIDE_SUFFIX, Rendering, renderings_of
from bolletta.ledger.runs import Run, all_runs, get_run, issued_runs, update_run
from bolletta.ledger.undoing import Reason, Undo, record_undo, undos_of

_SENT_TO_OTHERS = {"fatturapa": "e-invoices", "sepa": "direct debits"}


class MayHaveBeenSent(BollettaError):
    """The operator has to state that none was."""

    @property
    def facts(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return f"{self.facts} If none was sent, say so with --none-sent"


@dataclass(frozen=True)
class Unissue:
    run: Run
    was_done_already: bool
    set_aside_count: int  # documents renamed in the folders that `render` wrote them to
    notes: list[str]


def unissue(home: Home, month: date, reason: Reason, *, none_sent: bool = False) -> Unissue:
    """Repeating it with the same reason only finishes it: it never takes back a second run."""
    ledger = Ledger(home)
    with ledger.read() as connection:
        run = _just_taken_back(connection, month, reason) or _latest(connection, month)
    source_id = catalog.reserve_source_id(ledger)
    with ledger.write() as connection:
        run, renderings = get_run(connection, run.run_id), renderings_of(home, connection, run.run_id)
        was_done_already, notes = run.status == "unissued", []
        if not was_done_already:
            if _latest(connection, month) != run:
                raise BollettaError(f"another run of {month:%Y-%m} has just been issued; nothing is taken back")
            if not none_sent:
                _refuse_if_rendered(run, renderings)
            numbers = f", {run.number_span}" if run.numbers else ""
            record_undo(
                connection, source_id, "unissue", f"unissue of {run.run_id}{numbers}", reason, run_id=run.run_id
            )
            _supersede_drafts_on(connection, run)
            done = carried_out(home, connection, undos_of(connection, "reissue"))
            run = update_run(connection, run.run_id, status="unissued", issue_seq=None)
            notes = _requests_affected(home, connection, run, done)
        resent: dict[str, list[int]] = {}
        for undo in (undo for undo in undos_of(connection, "resend") if undo.run_id == run.run_id):
            resent.setdefault(undo.invoice_id or "", []).append(undo.sdi_place or 0)
    count, left_over = _set_documents_aside(home, run, renderings, resent)
    return Unissue(run, was_done_already, count, notes + left_over)


def _requests_affected(home: Home, connection: Connection, run: Run, were_done: set[Undo]) -> list[str]:
    counts = {
        "reissues that it carried out are pending again": were_done - carried_out(home, connection, list(were_done)),
        "reissues and resends of its invoices have lapsed": {
            undo for undo in undos_of(connection, "reissue", "resend") if undo.run_id == run.run_id
        },
    }
    return [f"the {what} ({len(undos):,}): see `bolletta sources`" for what, undos in counts.items() if undos]


def _just_taken_back(connection: Connection, month: date, reason: Reason) -> Run | None:
    for undo in undos_of(connection, "unissue")[-1:]:
        run = get_run(connection, undo.run_id or "")
        is_latest = all(other.issued_at <= undo.done_at for other in all_runs(connection) if other.issued_at)
        if is_latest and (run.billing_month, undo.why) == (month, reason.why):
            return run
    return None


def _latest(connection: Connection, month: date) -> Run:
    issued = issued_runs(connection)
    if not any(run.billing_month == month for run in issued):
        raise BollettaError(f"{month:%Y-%m} has no issued run. A draft needs no undoing: bill the month again")
    if (last := issued[-1]).billing_month != month:
        raise BollettaError(
            f"only the latest issued run can be taken back, and that is {last.headline}. Take it back first, "
            f"or put an invoice of {month:%Y-%m} right with `bolletta reissue`"
        )
    return last


def _refuse_if_rendered(run: Run, renderings: Sequence[Rendering]) -> None:
    facts = [
        f"its {_SENT_TO_OTHERS[each.format]} were written to {each.folder}"
        if each.folder
        else "it was issued by a version that kept no record of e-invoices written"
        for each in renderings
        if each.format in _SENT_TO_OTHERS
    ]
    if facts:
        raise MayHaveBeenSent(
            f"{run.headline}; {' and '.join(facts)}. An invoice that SdI has accepted cannot be taken back, only "
            "reissued."
        )


def _supersede_drafts_on(connection: Connection, run: Run) -> None:
    """They bill what is owed less this run."""
    runs = schema.runs.c
    resting_on_it = runs.status.in_(("planned", "draft", "failed")) & (runs.predecessor_count > run.predecessor_count)
    connection.execute(update(schema.runs).where(resting_on_it).values(status="superseded"))


def _set_documents_aside(
    home: Home, run: Run, renderings: Sequence[Rendering], resent: Mapping[str, list[int]]
) -> tuple[int, list[str]]:
    """So that nobody sends them along with those that take their numbers."""
    count, notes = 0, []
    for rendering in renderings:
        if rendering.folder is None:
            notes.append("delete any documents that were rendered for it before the upgrade")
            continue
        try:
            for path in _documents(home, run, rendering.format, rendering.folder, resent):
                path.rename(path.with_name(path.name + SET_ASIDE_SUFFIX))
                count += 1
        except OSError as error:
            notes.append(f"delete its documents in {rendering.folder}, which cannot be renamed: {error.strerror}")
        except BollettaError as error:
            notes.append(f"delete its direct debits in {rendering.folder}: {error}")
    return count, list(dict.fromkeys(notes))


def _documents(home: Home, run: Run, format: str, folder: Path, resent: Mapping[str, list[int]]) -> list[Path]:
    names: list[str] = []
    if format in PDF_FORMATS:
        with Session(home) as session:
            bind_results(session, [run])
            heads = session.rows("select invoice_id, number, pod from run_invoices")
        names = [
            pdf.file_name(run, head | {"is_resent": bool(place), "sdi_place": place}, details_only=format == "details")
            for head in heads
            for place in (0, *resent.get(head["invoice_id"], ()))
        ]
    elif format == "fatturapa" and (seller := home.settings.seller):
        first = run.first_sdi_place or 0
        places = chain(range(first, first + len(run.numbers)), *resent.values())
        names = [fatturapa.file_name(seller, fatturapa.file_counter(seller, place)) for place in places]
    elif format == "sepa":
        names = _debit_files(home, run, folder)
    return [folder / name for name in names if (folder / name).is_file()]


def _debit_files(home: Home, run: Run, folder: Path) -> list[str]:
    """One that also holds an earlier run's debits has not been sent either, and `render` writes those again."""
    with Session(home) as session:
        bind_results(session, [run])
        rows = session.rows("select number, date, pod, direct_debit_eur from run_invoices")
    own = {sepa.Debit.of(row).end_to_end_id for row in rows}
    return [
        path.name
        for path in folder.glob(f"SDD-{run.billing_month:%Y%m}-*.xml")
        if any(debit.end_to_end_id in own for debit in sepa.debits_in(path))
    ]
