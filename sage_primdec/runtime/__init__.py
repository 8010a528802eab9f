"""Seed, deadline, progress and workers: what a computation needs besides algebra."""

from .budget import attempt, race
from .process import die_with_parent
from .run import Run, checkpoint, count_found, current, logger, publish, publishing, random_source, report, send_ahead
from .supervisor import execute, leave_user_process
from .threads import is_home_thread
from .workers import Workers, parallel_map, worker_count

__all__ = [
    "Run",
    "Workers",
    "attempt",
    "checkpoint",
    "count_found",
    "current",
    "die_with_parent",
    "execute",
    "is_home_thread",
    "leave_user_process",
    "logger",
    "parallel_map",
    "publish",
    "publishing",
    "race",
    "random_source",
    "report",
    "send_ahead",
    "worker_count",
]
