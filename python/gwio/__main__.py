"""The command femconv, which the package carries. `python -m gwio` runs it too."""

import os
import signal
import subprocess
import sys
from pathlib import Path


def main() -> None:
    """Hand the process over to femconv."""
    program = Path(__file__).parent / "bin" / "femconv"
    if os.name == "nt":
        sys.exit(subprocess.call([program.with_suffix(".exe"), *sys.argv[1:]]))
    else:
        # Python ignores this signal, and the program would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(program, ["femconv", *sys.argv[1:]])


if __name__ == "__main__":
    main()
