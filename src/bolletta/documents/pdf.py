"""Typesetting bills with Typst."""

import json
import os
import re
import shutil
import subprocess
import sys
import threading
from calendar import timegm
from contextlib import suppress
from pathlib import Path

import typst

from bolletta.documents.bill import bill_content
from bolletta.documents.invoices import Invoice, Row, UnfitError
from bolletta.documents.letters import printable
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger.runs import Run
from bolletta.settings.seller import Seller

TEMPLATE_FOLDER = Path(__file__).with_name("template")

_WORKER = Path(__file__).with_name("typst_worker.py")
_BILL_FILE, _DETAILS_FILE = "bill.typ", "details-document.typ"
_LOGO_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")


class TemplateError(UnfitError):
    """Typst refused the template or the logo."""


def file_name(run: Run, invoice: Row, *, details_only: bool) -> str:
    """A draft's name holds its run, so neither a later draft nor the issued bill can be taken for it."""
    if invoice["number"]:
        # A number that was taken back, or a bill sent again, must not find the old file in its place.
        again = f"_r{run.retake}" * bool(run.retake) + f"_s{invoice['sdi_place']}" * invoice["is_resent"]
        stem = f"{invoice['number']}_{invoice['pod']}{again}"
    else:
        stem = f"BOZZA_{invoice['invoice_id']}_{run.run_id.removeprefix(f'{run.billing_month:%Y-%m}-')}"
    return re.sub(r"[^A-Za-z0-9_-]", "-", stem) + ("_dettaglio.pdf" if details_only else ".pdf")


class Typesetter:
    """Each thread that calls `typeset` gets a Typst process of its own, since one process has one locked cache.

    A daemonic worker may start them: only `multiprocessing` forbids it children.
    """

    def __init__(self, home: Home, seller: Seller, folder: Path, *, details_only: bool) -> None:
        """`folder` is an empty one, to become all that the template can read."""
        self._seller, self._folder, self.details_only = seller, folder, details_only
        self._documents = home.settings.documents.model_copy(update={"details": "included"} if details_only else {})
        self._main_file = folder / (_DETAILS_FILE if details_only else _BILL_FILE)
        for file in TEMPLATE_FOLDER.iterdir():
            shutil.copyfile(file, folder / file.name)
        if seller.template:
            self._overlay(home.root / seller.template)
        self._logo = self._copy_logo(home.root / seller.logo) if seller.logo else None
        self._workers: dict[int, subprocess.Popen[bytes]] = {}

    def typeset(self, invoice: Invoice) -> bytes:
        bill = json.dumps(_printable(bill_content(invoice, self._seller, self._documents)) | {"logo": self._logo})
        worker = self._worker()
        assert worker.stdin
        assert worker.stdout
        with suppress(BrokenPipeError):
            worker.stdin.write(f"{timegm(invoice.head['date'].timetuple())} {bill}\n".encode())
            worker.stdin.flush()
        kind, _, size = worker.stdout.readline().partition(b" ")
        content = worker.stdout.read(int(size or 0))
        if not content or len(content) != int(size):
            raise BollettaError(f"Typst stopped (status {worker.wait()}) on the invoice {invoice.head['invoice_id']}")
        if kind == b"error":
            raise TemplateError(f"the template fails: {content.decode()}")
        return content

    def close(self) -> None:
        for worker in self._workers.values():
            worker.kill()
            worker.communicate()

    def _worker(self) -> subprocess.Popen[bytes]:
        thread = threading.get_ident()
        if thread not in self._workers:
            self._workers[thread] = subprocess.Popen(
                [sys.executable, "-P", _WORKER, self._main_file],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"RAYON_NUM_THREADS": "1"},  # a bill is too small to share among cores
            )
        return self._workers[thread]

    def _overlay(self, template: Path) -> None:
        if template.is_file():
            shutil.copyfile(template, self._folder / _BILL_FILE)
        elif not template.is_dir():
            raise BollettaError(f"seller.template: {template} does not exist")
        elif self._folder.is_relative_to(template.resolve()):
            raise BollettaError(f"seller.template: {template} holds the whole home; give the template its own folder")
        else:
            shutil.copytree(template, self._folder, dirs_exist_ok=True, copy_function=shutil.copyfile)

    def _copy_logo(self, logo: Path) -> str:
        if logo.suffix.lower() not in _LOGO_SUFFIXES:
            raise BollettaError(f"seller.logo: {logo} is not a PNG, JPEG or SVG file")
        if not logo.is_file():
            raise BollettaError(f"seller.logo: {logo} does not exist")
        name = f"logo{logo.suffix.lower()}"
        shutil.copyfile(logo, self._folder / name)
        try:
            typst.Compiler(root=self._folder, ignore_system_fonts=True).compile(f'#image("/{name}")'.encode())
        except typst.TypstError as error:
            raise BollettaError(f"seller.logo: {logo}: {error.message}") from None
        return f"/{name}"


def _printable(content: Row) -> Row:
    def clean(value: object) -> object:
        if isinstance(value, str):
            return printable(value)
        if isinstance(value, list):
            return [clean(each) for each in value]
        return _printable(value) if isinstance(value, dict) else value

    return {key: clean(value) for key, value in content.items()}
