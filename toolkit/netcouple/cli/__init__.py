"""The command line. Commands import what they need when they run, so `--help` starts at once."""

import os
import sys

from netcouple.cli import start_up


def main() -> None:
    """Run the command that `sys.argv` names, and exit."""
    start_up.begin()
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
