"""Settles where goods enter the chain, and which end a lane has where a site and a customer share a name."""

from copy import deepcopy
from dataclasses import replace

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.network.levels import is_closed_loop, lanes_between_levels, levels_of
from engine.importing.network.names import customer_names
from engine.text import wording
from engine.workbook.values.spelling import quoted


def settle_namesakes(draft: Draft) -> None:
    customers, levels = customer_names(draft), levels_of(draft)
    level_of = {site: level for level, sites in levels.items() for site in sites}
    lanes = [feed for feed in draft.feeding("Lanes", field="from") if feed.table]
    starts = {key for feed in lanes for key in draft.names(feed, "from")}
    supplied = draft.all_names("site", "Supply").keys() | {
        key
        for feed in draft.feeding("Sites", "Sizes")
        if len(feed.fields) > 2
        for key in draft.names(feed, "site")
    }
    # A customer that passes goods on is a site too.
    for feed in lanes if draft.feeding("Demand") and not is_closed_loop(draft) else ():
        if passing := {
            k: n for k, n in draft.names(feed, "from").items() if k in customers and k not in level_of
        }:
            column = feed.fields["from"].column
            draft.feeds.append(
                Feed(
                    feed.table,
                    "Sites",
                    {"site": deepcopy(feed.fields["from"])},
                    keep={column: list(passing.values())} if column else {},
                )
            )
            level_of |= dict.fromkeys(passing, "site")
    for feed in [feed for feed in lanes if not feed.to_sites and draft.feeding("Demand")]:
        pairs = draft.combinations(feed, "from", "to")
        doubtful = {
            end
            for start, end in pairs
            if end in customers and end in level_of and end in starts and start != end
            if level_of.get(start) != level_of[end] or (level_of[end] == "site" and end not in supplied)
        }
        ends = {end for _, end in pairs}
        # With no figures for any site, a table of all pairs is still from sites to customers.
        if not doubtful or (ends <= customers.keys() and not supplied):
            continue
        plain = ends <= level_of.keys() and not ends >= customers.keys()
        passes = all(level_of[end] == "site" and end not in supplied for end in doubtful)
        names = wording.listing(sorted(customers[end] for end in doubtful), 3)
        text = (
            f"{names} is both a site and a customer. "
            f"Where do the lanes into it from other sites in {quoted(feed.table)} end?"
        )
        feed.to_sites = bool(
            plain
            or passes
            or draft.ask.confirm(f"{feed.table}: ends", text, "At the site", "At the customer")
        )


def settle_supply(draft: Draft) -> None:
    """The model lets any site that no lane enters supply. A depot that lacks inbound lanes must not."""
    levels = {level: sites for level, sites in levels_of(draft).items() if level not in draft.return_levels}
    if not draft.feeding("Demand"):
        return
    level_of = {site: level for level, sites in levels.items() for site in sites} | {
        level: level for level in levels
    }
    customers = customer_names(draft)
    pairs = {
        (start, end)
        for feed in draft.feeding("Lanes", field="from")
        for start, end in draft.combinations(feed, "from", "to")
        if end in level_of and (end not in customers or feed.to_sites)
        if not draft.ways_back
        or (start in level_of and (level_of[start], level_of[end]) not in draft.ways_back)
    }
    fed = {level_of[end] for start, end in pairs if level_of.get(start) != level_of[end]}
    entered = {end for _, end in pairs}
    first = [level for level in levels if level not in fed]
    supplies = draft.feeding("Supply")
    for feed in [feed for feed in supplies if feed.table and not feed.sign]:
        own = draft.names(feed, "site").keys()
        if own and all(level_of.get(site) in fed for site in own):
            text = (
                f"{quoted(feed.table)} has figures by product or period for sites that only pass goods on, "
                "which cannot be planned."
            )
            if draft.ask.choose(f"{feed.table}: not supply", text, {LEAVE_OUT: True}):
                draft.remove(feed)
    if not supplies and (list(levels) != ["site"] or not entered):
        _production_costs(draft, {site for level in first for site in levels[level]} - entered)
    named = draft.all_names("site", "Supply").keys()
    if list(levels) == ["site"] and entered and not named:
        _from_supply_column(draft)
        return
    usual = all(levels[level] <= entered or level in entered for level in fed)
    # Returns that reach a plant must not stop it supplying, and no site of theirs may start to.
    back = draft.return_levels
    looped = any(end not in back for _, end in draft.ways_back) or any(
        start in back and end not in back for start, end in lanes_between_levels(draft)
    )
    if named or looped or (supplies and fed) or not usual or any(levels[level] & entered for level in first):
        lacking = [level for level in first if levels[level].isdisjoint(named) and level not in named]
        draft.feeds += [constants("Supply", site=level) for level in lacking]


def _production_costs(draft: Draft, sources: set[str]) -> None:
    """Where goods enter the chain, what they cost to make or buy is not a cost of handling them."""
    levels = levels_of(draft).values()
    for feed in draft.feeding("Sites", field="unit_cost"):
        column, own = draft.column(feed, "unit_cost"), draft.names(feed, "site").keys()
        whole = all(sites <= own or sites.isdisjoint(own) for sites in levels)
        if column and column.label.has("making", "price") and own and own <= sources and whole:
            entries = {"site": deepcopy(feed.fields["site"]), "unit_cost": feed.fields.pop("unit_cost")}
            draft.feeds.append(replace(deepcopy(feed), sheet="Supply", fields=entries, town=[]))


def _from_supply_column(draft: Draft) -> None:
    """Among sites of one level that ship to each other, those with a supply are the sources."""
    for feed in draft.feeding("Sites", field="capacity"):
        column = draft.column(feed, "capacity")
        if column and column.label.has("supply"):
            entries: dict[str, Entry] = {
                "site": deepcopy(feed.fields["site"]),
                "capacity": feed.fields.pop("capacity"),
            }
            draft.feeds.append(
                Feed(
                    feed.table,
                    "Supply",
                    entries,
                    deepcopy(feed.keep),
                    deepcopy(feed.drop),
                    needs=column.heading,
                )
            )


def settle_unreached(draft: Draft) -> None:
    ends, starts = draft.all_names("to", "Lanes"), draft.all_names("from", "Lanes")
    if "customer" in ends or not draft.feeding("Demand"):
        return
    if lost := [name for key, name in draft.all_names("customer", "Demand").items() if key not in ends]:
        text = (
            f"No lane reaches {wording.listing(lost, 4)}. "
            "Add a file with the lanes, or plan without that demand?"
        )
        if draft.ask.choose("unreached customers", text, {"Plan without it": True}):
            for feed in draft.feeding("Demand", field="customer"):
                if column := feed.fields["customer"].column:
                    feed.drop.setdefault(column, []).extend(lost)
            draft.notes.append(f"The demand of {wording.listing(lost, 4)} was left out: no lane leads there.")
    names = draft.all_names("site", "Sites")
    idle = [
        names[site]
        for level, sites in levels_of(draft).items()
        if level not in starts and level not in draft.return_levels
        for site in sites
        if site not in starts
    ]
    if idle:
        draft.notes.append(
            f"No lane leaves {wording.listing(sorted(idle), 4)}, so no plan can use "
            f"{'them' if idle[1:] else 'it'}."
        )


def need_listed_keys(draft: Draft) -> None:
    """Modes and scenarios must each have a row of their own."""
    for feed in draft.feeding("Lanes", field="mode"):
        if not draft.names(feed, "mode").keys() <= draft.all_names("mode", "Modes").keys():
            draft.feeds.append(
                Feed(
                    feed.table,
                    "Modes",
                    {"mode": deepcopy(feed.fields["mode"])},
                    needs=feed.fields["mode"].column,
                )
            )
    for feed in (
        draft.feeding("Demand", "Pickups", field="scenario") if not draft.feeding("Scenarios") else ()
    ):
        names = draft.names(feed, "scenario").values()
        choices = {"All, as equally likely": ""} | {f"Only {name}": name for name in names}
        only = draft.ask.choose(
            "scenarios", "The scenarios have no probabilities. Which are to be planned for?", choices
        )
        if only:
            feed.keep[feed.fields.pop("scenario").column] = [only]
        else:
            entries = {
                "scenario": deepcopy(feed.fields["scenario"]),
                "probability": Entry(value=1 / len(names)),
            }
            draft.feeds.append(Feed(feed.table, "Scenarios", entries))
