"""Doing a second piece of work on a core that would otherwise be idle."""

import contextlib
import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")

# Only an isolated worker sets this: it has no other threads, so it is safe to fork.
HAS_SPARE_CORE = ContextVar("has_spare_core", default=False)


@contextlib.contextmanager
def meanwhile(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Starts `work` in a copy of this process, and yields a function to call once for its result.

    With no core to spare, or if the copy fails in any way, that function does the work itself.
    """
    if sys.platform != "linux" or not HAS_SPARE_CORE.get():
        yield work
        return
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as source:
        with os.fdopen(writing, "wb") as sink:
            try:
                copy = os.fork()
            except OSError:
                copy = None
            if copy == 0:
                try:
                    source.close()  # So that writing fails, rather than waits, if the original has gone.
                    sink.write(pickle.dumps(work(), pickle.HIGHEST_PROTOCOL))
                    sink.close()
                finally:
                    os._exit(0)

        def result() -> Result:
            try:
                return pickle.loads(source.read())
            except (EOFError, pickle.UnpicklingError):
                return work()

        try:
            yield result
        finally:
            if copy:
                os.kill(copy, signal.SIGKILL)
                os.waitpid(copy, 0)
