"""Writing a user's file whole or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from xlcalc.errors import InputError


def refuse_existing(path: Path, force: bool) -> None:
    """Stop before any work is done, if writing `path` would overwrite a file unasked."""
    if not force and path.exists():
        raise InputError(f"{path} already exists. Choose another name, or add --force to replace it.")


def write_file(path: Path, data: bytes) -> None:
    """Write beside `path` and then swap, so that a failure leaves the old file whole."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".xlcalc-{secrets.token_hex(4)}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"Can't write {path}: it is a folder or a device. Give a file's name.")
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        kept = " The old file is unchanged." if os.path.isfile(target) else ""  # noqa: PTH113 (this one never raises)
        raise InputError(f"Can't write {path}: {_cause(error)}.{kept}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _cause(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or it is read-only. Close it, or choose another name"
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Free some space, and try again"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "part of that path is a file, not a folder"
    return (error.strerror or str(error)).lower()
