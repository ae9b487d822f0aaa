import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from tests.support.libreoffice import SOFFICE
from xlcalc.cli import run

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# A fault must fail its test, not pass as a clear refusal.
os.environ["XLCALC_DEBUG"] = "1"


def pytest_collection_modifyitems(items):
    if SOFFICE is None and not os.environ.get("CI"):
        for item in items:
            if item.get_closest_marker("libreoffice"):
                item.add_marker(pytest.mark.skip(reason="LibreOffice is not installed"))


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs `xlcalc ARGS...` in this process."""

    def call(*args):
        capsys.readouterr()
        status = run([str(arg) for arg in args])
        return Outcome(status, *capsys.readouterr())

    return call
