"""The command as a process: on a narrow console, through a pipe, and when it is called wrongly."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from xlcalc.cli import COMMANDS
from xlcalc.cli.output import printable

XLCALC = [sys.executable, "-m", "xlcalc"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2]), "XLCALC_DEBUG": ""}


def run(*args, encoding):
    return subprocess.run([*XLCALC, *args], env=ENVIRONMENT | {"PYTHONIOENCODING": encoding}, capture_output=True)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_signs_that_the_console_lacks_are_spelled_out(encoding):
    done = run("functions", "PEAK_FACTOR", encoding=encoding)
    assert (done.returncode, b"(18 + sqrtP)" in done.stdout) == (0, True)


def test_json_loses_nothing_on_any_console():
    assert json.loads(run("eval", '="Łódź 東"', "--json", encoding="cp1252").stdout) == [{"value": "Łódź 東"}]


def test_a_pipe_that_closes_early_is_no_fault():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*XLCALC, "functions", "--markdown"], env=ENVIRONMENT, **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_files_text_cannot_drive_the_terminal():
    assert printable("a\x1b[2Jb\rc\n") == "a\\x1b[2Jb\\rc\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_refuses_an_unknown_flag(cli, command):
    assert f"xlcalc {command}" in cli(command, "--help").out
    refused = cli(command, "--no-such-flag")
    assert (refused.status, "--no-such-flag" in refused.err) == (2, True)


def test_a_fault_of_our_own_is_one_line(cli, monkeypatch):
    monkeypatch.delenv("XLCALC_DEBUG")
    monkeypatch.setattr("xlcalc.functions.reference.listing", lambda functions: 1 / 0)
    outcome = cli("functions")
    assert (outcome.status, outcome.err.count("\n"), "ZeroDivisionError" in outcome.err) == (2, 1, True)
