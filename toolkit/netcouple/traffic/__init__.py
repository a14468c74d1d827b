"""The packet simulation: real queues on the routes that the figures count."""

from netcouple.traffic.results import Threshold, Traffic
from netcouple.traffic.simulation import simulate

__all__ = ["Threshold", "Traffic", "simulate"]
