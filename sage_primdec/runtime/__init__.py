"""Seed, deadline, progress and workers: what a computation needs besides algebra."""

from .budget import attempt, race
from .run import Run, checkpoint, current, logger, publish, random_source, report
from .supervisor import execute, leave_user_process
from .workers import parallel_map, worker_count

__all__ = [
    "Run",
    "attempt",
    "checkpoint",
    "current",
    "execute",
    "leave_user_process",
    "logger",
    "parallel_map",
    "publish",
    "race",
    "random_source",
    "report",
    "worker_count",
]
