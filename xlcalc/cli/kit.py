"""`xlcalc kit`: all that a firm hands out, in one folder."""

from pathlib import Path
from typing import Annotated

import typer

from xlcalc.cli.output import say


def kit(
    profile: Annotated[Path, typer.Argument(metavar="PROFILE", help="From xlcalc profile init.", readable=False)],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to fill.", readable=False)],
    force: Annotated[bool, typer.Option("--force", help="Replace the kit's files if they exist.")] = False,
) -> None:
    """Write a firm's blank workbooks in both editions, its profile, and a page on how to start."""
    from xlcalc.firm.kit import START_PAGE, write_kit

    files, notes = write_kit(profile, folder, force)
    for line in (*notes, f"Wrote {', '.join(files)} in {folder}.", f"Hand out the folder. {START_PAGE} says the rest."):
        say(line)
