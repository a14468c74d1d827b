"""The command line. Commands import what they need when they run, so `--help` starts at once."""

import atexit
import gc
import os
import sys

# New objects between two collections. At Python's 700, the imports alone set off hundreds.
COLLECT_AFTER = 200_000


def main() -> None:
    """Run the command that `sys.argv` names, and exit."""
    gc.set_threshold(COLLECT_AFTER)
    atexit.register(gc.freeze)  # or Python would search all its objects for garbage as it exits
    from netcouple.cli.encoding import escaping
    from netcouple.cli.output import note

    with escaping(note):
        _run()


def _run() -> None:
    from netcouple.cli.app import build
    from netcouple.cli.downloads import showing_downloads
    from netcouple.cli.output import fail
    from netcouple.errors import NetcoupleError, UsageError
    from netcouple_importers.errors import ImporterError

    try:
        with showing_downloads():
            build(*sys.argv[1:2])(prog_name="netcouple")
    except UsageError as error:
        fail(str(error), status=2)
    except (NetcoupleError, ImporterError) as error:
        fail(str(error))
    except MemoryError:
        fail("out of memory")
    except BrokenPipeError:
        # The reader has gone, as with `| head`; Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
