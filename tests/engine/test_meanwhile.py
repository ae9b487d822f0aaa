import os
import sys

import pytest

from xlcalc.engine.isolation import run_isolated
from xlcalc.engine.meanwhile import meanwhile
from xlcalc.errors import InputError


def is_done_elsewhere(how):
    own = os.getpid()

    def work():
        if how == "refuse":
            raise InputError("Refused.")
        if how == "crash" and os.getpid() != own:
            os._exit(1)
        return os.getpid() != own

    with meanwhile(work) as result:
        return result()


def outcome(how, workers=2):
    ((_, found),) = run_isolated(is_done_elsewhere, [how], workers=workers)
    return found


def test_a_spare_core_does_the_work_where_forking_is_safe():
    assert outcome("well") is (sys.platform == "linux")


@pytest.mark.parametrize(("how", "workers"), [("well", 1), ("crash", 2)])
def test_with_no_spare_core_or_after_a_crash_the_caller_does_the_work(how, workers):
    assert outcome(how, workers) is False


def test_a_process_that_is_not_a_worker_is_never_forked():
    assert is_done_elsewhere("well") is False


def test_a_refusal_reaches_the_caller():
    refusal = outcome("refuse")
    assert (type(refusal), str(refusal)) == (InputError, "Refused.")
