"""The `blastoff` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line in this process, and gives the exit status."""
    # Python's own handler would hold Ctrl-C back until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["blastoff", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
