"""Sweeps over pairs, coupling probabilities, methods and repetitions. They need no database.

>>> result = run_study(Study(models=["ba"], probabilities=[0.1, 0.5], methods=["sa", "rd"]))
>>> result.summary
"""

from netcouple.studies.results import StudyResult
from netcouple.studies.study import Study
from netcouple.studies.sweep import run_study

__all__ = ["Study", "StudyResult", "run_study"]
