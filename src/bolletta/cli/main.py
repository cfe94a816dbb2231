"""The entry point: gathers the commands and turns errors into exit codes."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from bolletta import __version__, cli
from bolletta.cli.common import say
from bolletta.cli.groups import CommandsByJob
from bolletta.errors import BollettaError, UsageError
from bolletta.startup import start_lean

app = typer.Typer(
    cls=CommandsByJob, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for _module in pkgutil.iter_modules(cli.__path__):
    if _module.name != "main" and (
        _commands := getattr(importlib.import_module(f"{cli.__name__}.{_module.name}"), "app", None)
    ):
        app.add_typer(_commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"bolletta {__version__}")
        raise typer.Exit


@app.callback()
def bolletta(
    context: typer.Context,
    home: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder with all state. Default: $BOLLETTA_HOME, else ./bolletta-home."),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Bill Italian electricity supply from GME prices, meter flows and contracts.

    Exit codes: 0 done; 1 failed (a load keeps the batches that it finished), or verify or replay found something;
    2 wrong call; 3 done, but something was rejected or held.
    """
    context.obj = home


def _home_first(arguments: list[str]) -> list[str]:
    """`--home` is accepted after the command too."""
    for index, argument in enumerate(arguments):
        if argument == "--":
            break
        width = 1 if argument.startswith("--home=") else 2 if argument == "--home" else 0
        if width and index + width <= len(arguments):
            return arguments[index : index + width] + arguments[:index] + arguments[index + width :]
    return arguments


def run(arguments: list[str]) -> int:
    """Run one command and return its exit code."""
    try:
        app(_home_first(arguments), prog_name="bolletta")
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else 0
    except BollettaError as error:
        say(f"error: {error}")
        return 2 if isinstance(error, UsageError) else 1
    except BrokenPipeError:
        # The reader has gone (`| head`): keep Python from failing again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        return 1
    return 0


def main() -> None:
    start_lean("pandas")  # Arrow and DuckDB would import it, to ask whether a value is one of its own
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # whatever a scheduler's locale is
    atexit.register(gc.freeze)  # spares a last collection over everything that was imported
    sys.exit(run(sys.argv[1:]))
