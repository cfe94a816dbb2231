"""The group of all commands: `--help` lists them by job."""

from typing import Any

from typer.core import TyperGroup

from bolletta.cli.common import say

JOBS = {
    "Start": ("demo", "init"),
    "Load": ("ingest", "fetch-prices", "fetch-rates", "sources", "report"),
    "Bill": ("bill", "release", "issue", "backfill", "render"),
    "Look": ("status", "explain", "export", "reconcile", "sql", "prices"),
    "Undo": ("withdraw", "resend", "reissue", "unissue"),
    "Offers and rates": ("tariffs", "import-offers", "quote", "compare"),
    "Upkeep": ("verify", "replay", "compact", "clean", "backup", "restore"),
}


class CommandsByJob(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """Some commands take several `--pod` and others one, so a repeat that is dropped must not pass in silence."""
        name, command, rest = super().resolve_command(ctx, args)
        given = [word.partition("=")[0] for word in rest]
        for option in command.params if command else ():
            if not option.multiple and sum(map(given.count, option.opts)) > 1:
                say(f"warning: `{name}` takes {option.opts[0]} once: only the last counts")
        return name, command, rest

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        listed = {name for names in JOBS.values() for name in names}
        width = max(map(len, self.commands))
        for job, names in (JOBS | {"Other": tuple(name for name in self.commands if name not in listed)}).items():
            rows = [
                (name.ljust(width), self.commands[name].get_short_help_str(formatter.width - width - 6))
                for name in names
                if name in self.commands
            ]
            if rows:
                with formatter.section(job):
                    formatter.write_dl(rows)
