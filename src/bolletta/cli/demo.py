"""`demo`."""

from typing import Annotated

import typer

from bolletta.cli.common import open_home, say

app = typer.Typer()


@app.command()
def demo(
    context: typer.Context,
    points: Annotated[int, typer.Option(min=20, max=20_000, help="How many points the retailer has.")] = 1000,
) -> None:
    """Bill a made-up retailer for three months, in a new home, and say what to open."""
    import shlex

    from bolletta.demo.story import run_demo

    result = run_demo(open_home(context), points, say)
    print(f"\nA made-up retailer with {points:,} points:")
    for outcome in result.outcomes:
        print(f"  {outcome.run.headline}")
    print("\nWorth opening:")
    for label, path in result.paths.items():
        print(f"  {label + ':':<16}{path}")
    command = f"bolletta --home {shlex.quote(str(result.home.root))}"
    issued, draft = (f"{outcome.run.billing_month:%Y-%m}" for outcome in result.outcomes[-2:])
    print(f"\nThen try:\n  {command} explain {result.pod} {issued}\n  {command} export held {draft}")
