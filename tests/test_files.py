"""A write that fails leaves the old file whole, and nothing beside it."""

import errno
import os
from pathlib import Path

import pytest

from xlcalc.errors import InputError
from xlcalc.files import write_file


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "design.xlsx"
    path.write_bytes(b"old")
    return path


def failing(error):
    def fail(*args):
        raise error

    return fail


@pytest.mark.parametrize(
    ("owner", "step", "error", "words"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), "disk is full"),
        (Path, "replace", PermissionError(errno.EACCES, "Access is denied"), "open in Excel"),
    ],
)
def test_a_full_disk_or_a_locked_file(old, monkeypatch, owner, step, error, words):
    monkeypatch.setattr(owner, step, failing(error))
    with pytest.raises(InputError, match=f"{words}.*old file is unchanged"):
        write_file(old, b"new")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


def test_an_interrupted_write(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt):
        write_file(old, b"new")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


def test_a_path_that_cannot_be_a_file(old):
    with pytest.raises(InputError, match="folder"):
        write_file(old.parent, b"new")
    with pytest.raises(InputError, match="is a file"):
        write_file(old / "inside.xlsx", b"new")


def test_a_replaced_file_keeps_its_permissions(old):
    old.chmod(0o640)
    mode = old.stat().st_mode
    write_file(old, b"new")
    assert (old.read_bytes(), old.stat().st_mode) == (b"new", mode)
