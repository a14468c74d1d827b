"""A local worker process: trials arrive on standard input, and records leave on standard output."""

import os
import pickle
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO


def _listen(pipe: BinaryIO, jobs: "SimpleQueue[Any]") -> None:
    """The pipe closes when the study ends, however it ends. So does this process, in mid-trial."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            jobs.put(pickle.load(pipe))
    os._exit(0)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move both pipes off the standard streams, where libraries would find them."""
    trials, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, NumPy's and SciPy's libraries inspect standard input as they load, and wait for
    # ever behind a thread that is reading it (numpy/numpy#24290).
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)  # whatever a library prints must not land among the records
    return trials, answers


def main() -> None:
    trials, answers = _take_pipes()
    jobs: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(trials, jobs), daemon=True).start()
    while True:
        function, arguments = pickle.loads(jobs.get())
        try:
            answer = function(*arguments)
        except Exception as error:
            answer = error
        try:
            pickle.dump(answer, answers)
            answers.flush()
        except BrokenPipeError:
            os._exit(0)


if __name__ == "__main__":
    main()
