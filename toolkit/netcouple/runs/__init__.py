"""A run as plain data: what the store keeps, and what reports and exports read."""

from netcouple.model import FIGURES
from netcouple.runs.run import FormerValue, Run, new_run_id, now

__all__ = ["FIGURES", "FormerValue", "Run", "new_run_id", "now"]
