"""An ordinary user with a home of their own, who installs the extension and works in a running Calc."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.libreoffice import SOFFICE

NOBODY = 65534


class User:
    """LibreOffice keeps no extensions for root, so root's tests run as nobody."""

    def __init__(self):
        self.home = Path(tempfile.mkdtemp(prefix="xlcalc é "))
        environment = {"HOME": str(self.home), "PATH": f"/usr/bin:{os.environ['PATH']}", "LANG": "C.UTF-8"}
        self.options = {"cwd": self.home, "env": environment, "text": True}
        if os.geteuid() == 0:
            os.chown(self.home, NOBODY, NOBODY)
            self.options |= {"user": NOBODY, "group": NOBODY, "extra_groups": []}

    def run(self, *command):
        return subprocess.run(command, capture_output=True, timeout=300, **self.options)

    def xlcalc(self, *args):
        return self.run(sys.executable, "-m", "xlcalc", *args)

    def can_run_xlcalc(self):
        with contextlib.suppress(OSError):
            return self.xlcalc("functions").returncode == 0
        return False

    def own(self, source):
        """A copy of the file in this user's home."""
        copy = Path(shutil.copyfile(source, self.home / Path(source).name))
        os.chown(copy, self.home.stat().st_uid, self.home.stat().st_gid)
        return copy

    def workers(self):
        """The process numbers of the workers that Calc has started for this user."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                is_worker = b"libreoffice.worker import serve" in (process / "cmdline").read_bytes()
                if is_worker and f"HOME={self.home}\0".encode() in self.run("cat", process / "environ").stdout.encode():
                    found.append(int(process.name))
        return found

    @contextlib.contextmanager
    def calc(self):
        """Gives a function that calls a method of calc_driver.Calc."""
        bundled = Path(SOFFICE).resolve().with_name("python")
        driver = self.own(Path(__file__).with_name("calc_driver.py"))
        command = [bundled if bundled.exists() else "/usr/bin/python3", driver, SOFFICE]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **self.options) as process:

            def do(*request):
                print(json.dumps(request, default=str), file=process.stdin, flush=True)
                return json.loads(process.stdout.readline())

            yield do

    def leave(self):
        shutil.rmtree(self.home, ignore_errors=True)
