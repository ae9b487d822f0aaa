"""`xlcalc profile`: a firm's standards, as a file."""

from pathlib import Path
from typing import Annotated

import typer

from xlcalc.cli.output import say
from xlcalc.files import refuse_existing, write_file

profile = typer.Typer(help="Start a profile: a firm's name, defaults and limits.", no_args_is_help=True)


@profile.command()
def init(
    out: Annotated[Path, typer.Argument(metavar="[OUT]", help="The file to write.", readable=False)] = Path(
        "profile.toml"
    ),
    force: Annotated[bool, typer.Option("--force", help="Replace OUT if it exists.")] = False,
) -> None:
    """Write a commented profile that holds xlcalc's own standards, ready to edit."""
    from xlcalc.firm.starter import starter_profile

    refuse_existing(out, force)
    write_file(out, starter_profile().encode())
    say(f"Wrote {out}. Edit it in any text editor, then give it to xlcalc new, kit or check.")
