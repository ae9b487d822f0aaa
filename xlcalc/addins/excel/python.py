"""How the add-in starts Python."""

import subprocess
import sys

# Neither Excel's current folder nor PYTHONPATH may supply a module. Python 3.10 has only -I for that, which also
# leaves out the user's own site-packages.
SWITCHES = "-E -P" if sys.version_info >= (3, 11) else "-I"
_PATIENCE_S = 600


def run_module(module: str, *args: str, python: str = sys.executable, switches: str = SWITCHES) -> tuple[int, str]:
    """The exit status and the output of `python -m module args`. No shell reads the arguments."""
    try:
        done = subprocess.run(
            [python, *switches.split(), "-X", "utf8", "-m", module, *args],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE_S,
        )
    except subprocess.TimeoutExpired:
        return 2, f"Python was stopped after {_PATIENCE_S // 60} minutes."
    except OSError as error:
        return 2, f"{python} can't be run: {error.strerror}."
    return done.returncode, done.stdout.strip()
