"""What the add-in starts: xlwings' COM server, for the class ID given. With none it only proves its imports."""

import atexit
import os
import sys


def main() -> None:
    # Excel's current folder may be a stranger's, and Windows looks there first for a program to run.
    os.chdir(sys.prefix)
    import xlwings._xlwindows

    import xlcalc.addins.excel.server  # noqa: F401

    # It ends every Excel that has no window, and some other program may be using one.
    atexit.unregister(xlwings._xlwindows.cleanup)
    if len(sys.argv) > 1:
        xlwings.serve(sys.argv[1])  # type: ignore[call-arg]  # It takes none away from Windows.


if __name__ == "__main__":
    main()
