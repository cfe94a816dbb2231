"""Starting the judge and asking it. One serves a process for all its life."""

import atexit
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from threading import RLock

from bolletta.errors import BollettaError
from bolletta.judge.verdicts import Finding, Verdict

_turn = RLock()


class _Judge:
    def __init__(self) -> None:
        self.owner_pid = os.getpid()
        self.complaints = tempfile.TemporaryFile()  # noqa: SIM115
        # It must find this same bolletta, even where that is not installed.
        search_path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "bolletta.judge"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.complaints,
            env=os.environ | {"PYTHONPATH": search_path},
        )
        atexit.register(self.dismiss)

    def ask(self, findings: Sequence[Finding], title: str) -> tuple[list[Verdict], str]:
        assert self.process.stdin and self.process.stdout
        try:
            pickle.dump((findings, title), self.process.stdin)
            self.process.stdin.flush()
            verdicts, page = pickle.load(self.process.stdout)
        except BaseException as error:
            self.dismiss()  # an answer that came late would be taken for the next one
            if not isinstance(error, EOFError | OSError | pickle.UnpicklingError):
                raise
            self.complaints.seek(0)
            said = self.complaints.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise BollettaError(
                f"Great Expectations stopped, so nothing was checked: {said or 'it was killed'}"
            ) from None
        return verdicts, page

    def dismiss(self) -> None:
        if self.owner_pid == os.getpid():
            self.process.kill()
            with suppress(OSError, ValueError):
                self.process.communicate()


_judges: dict[int, _Judge] = {}  # by process id: a forked child must not share its parent's pipes


def summon() -> _Judge:
    """Call this early, so that the judge is ready when the findings are."""
    with _turn:
        known = _judges.get(os.getpid())
        if known is None or known.process.poll() is not None:
            known = _judges[os.getpid()] = _Judge()
        return known


def judge(findings: Sequence[Finding], title: str) -> tuple[list[Verdict], str]:
    """The verdicts, and the Data Docs page."""
    with _turn:
        return summon().ask(findings, title)
