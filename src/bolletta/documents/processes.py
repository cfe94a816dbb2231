"""Running jobs in processes of their own, which `multiprocessing` would refuse to a daemonic worker."""

import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import Protocol, TypeVar

from bolletta.errors import BollettaError

Result_co = TypeVar("Result_co", covariant=True)

# Progress is told in steps of this many, so that telling it costs nothing.
_STEP = 100


class Job(Protocol[Result_co]):
    def __call__(self, *, progress: Callable[[int, int], None]) -> Result_co: ...


def run_apart(jobs: Sequence[Job[Result_co]], progress: Callable[[int], None]) -> list[Result_co]:
    """Run the jobs, which must pickle, side by side. `progress` hears the sum of what they have done."""
    results, done = {}, [0] * len(jobs)
    with ExitStack() as stack:
        waiting = {stack.enter_context(_start(job, stack)): index for index, job in enumerate(jobs)}
        while waiting:
            ready = wait(list(waiting))
            for connection in [each for each in waiting if each in ready]:
                try:
                    kind, value = connection.recv()
                except (EOFError, ConnectionError):
                    raise BollettaError("a rendering process stopped: repeat the command to resume") from None
                if kind == "error":
                    raise value
                if kind == "result":
                    results[waiting.pop(connection)] = value
                else:
                    done[waiting[connection]] = value
                    progress(sum(done))
    return [results[index] for index in range(len(jobs))]


def _start(job: Job[object], stack: ExitStack) -> Connection:
    ours, theirs = Pipe()
    with theirs:
        command = [sys.executable, "-P", "-m", __name__, str(theirs.fileno())]
        # Once our end is closed, its next message fails and it ends, between two files.
        stack.enter_context(subprocess.Popen(command, pass_fds=[theirs.fileno()]))
    ours.send(job)
    return ours


def _serve(connection: Connection) -> None:
    def tell(done: int, total: int) -> None:
        if done % _STEP == 0 or done == total:
            connection.send(("done", done))

    try:
        message = ("result", connection.recv()(progress=tell))
    except (BollettaError, ConnectionError) as error:
        message = ("error", error)
    with suppress(ConnectionError):
        connection.send(message)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _serve(Connection(int(sys.argv[1])))
