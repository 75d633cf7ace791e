"""Turns the loss of a site into a scenario of the case, so that the next plan allows for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.case.records import records_of, rows_from, unused_name
from engine.case.rows import case_to_rows
from engine.core.errors import InvalidInput


def can_be_allowed_for(case: Case, site: str) -> bool:
    """Not if it is a scenario already, or if nothing could stand in for it while all demand must be met."""
    sites, outages = case["Sites"], case["Outages"]
    if (outages.having("site", site) & outages.having("period", "") & (outages.crisp("lost") == 1)).any():
        return False
    peers = sites.having("level", sites.text["level"][sites.find(site)]) & ~sites.having("status", "closed")
    return bool(peers.sum() > 1 or not np.isnan(case["Demand"].crisp("shortage_cost")).any())


def with_outage_scenarios(case: Case, sites: Sequence[str], probability: float) -> dict[str, list[list[Any]]]:
    """The sheets that change. Each loss is a scenario of this probability, which the others give up evenly.

    Its demand and pickups are those of the likeliest scenario.
    """
    if not 0 < probability * len(sites) < 1:
        raise InvalidInput("The chances of the losses must be above 0, and add up to less than 100%.")
    rows = case_to_rows(case)
    sheets = {name: records_of(rows[name]) for name in ("Scenarios", "Outages", "Demand", "Pickups")}
    scenarios = sheets["Scenarios"] = sheets["Scenarios"] or [{"scenario": "Normal", "probability": 1.0}]
    likeliest = max(scenarios, key=lambda row: row["probability"])["scenario"]
    for row in scenarios:
        row["probability"] = round(row["probability"] * (1 - probability * len(sites)), 12)
    for site in sites:
        name = unused_name(f"{site} lost", [row["scenario"] for row in scenarios])
        scenarios.append({"scenario": name, "probability": probability})
        sheets["Outages"].append({"scenario": name, "site": site, "lost": 1.0})
        for sheet in (sheets["Demand"], sheets["Pickups"]):
            sheet += [{**row, "scenario": name} for row in sheet if row["scenario"] == likeliest]
    return {name: rows_from(rows[name][0], records) for name, records in sheets.items()}
