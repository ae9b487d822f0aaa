import os
import sys

import pytest

from tests.support.calc_user import User


def new_user():
    if sys.platform != "linux":
        pytest.skip("these tests give LibreOffice a scratch home, which only Linux allows")
    user = User()
    if not os.environ.get("CI") and not user.can_run_xlcalc():
        user.leave()
        pytest.skip("LibreOffice needs an ordinary user, who can't run this Python; .ci/run makes one that they can")
    yield user
    user.leave()


newcomer = pytest.fixture(new_user, name="newcomer")
scratch_user = pytest.fixture(new_user, scope="session", name="scratch_user")


@pytest.fixture(scope="session")
def user(scratch_user):
    installed = scratch_user.xlcalc("install", "libreoffice")
    assert installed.returncode == 0, installed.stderr
    return scratch_user


@pytest.fixture(scope="session")
def calc(user):
    with user.calc() as do:
        yield do
