"""What pages need of the server: its jobs and saved runs."""

from engine.runs.access import may_change, owner_of
from engine.runs.jobs.pool import Pool
from engine.runs.jobs.queue import places_here
from engine.runs.jobs.worker import cluster_address
from engine.runs.storage.database import StoreUnusable, default_path
from engine.runs.storage.records import Job, Kind, SavedRun
from engine.runs.storage.store import Store
from engine.runs.storage.upkeep import WORKSPACE_KEPT_DAYS, hand_over

__all__ = [
    "WORKSPACE_KEPT_DAYS",
    "Job",
    "Kind",
    "Pool",
    "SavedRun",
    "Store",
    "StoreUnusable",
    "cluster_address",
    "default_path",
    "hand_over",
    "may_change",
    "owner_of",
    "places_here",
]
