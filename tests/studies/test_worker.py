import os
import pickle

from netcouple.studies.local import _start_process


def test_a_trial_finds_no_pipe_on_standard_input():
    """On Windows, NumPy would never load beside a thread that reads one there."""
    with _start_process() as worker:
        pickle.dump(pickle.dumps((os.fstat, (0,))), worker.stdin)
        worker.stdin.flush()
        assert os.path.samestat(pickle.load(worker.stdout), os.stat(os.devnull))
    assert worker.returncode == 0
