"""The class and field names that saved runs hold. Renaming one would lose its saved values in silence.

Add a new name to stored-names.json. To rename one, keep it there and give `codec.RENAMED` the alias.
"""

import dataclasses
import json
from pathlib import Path
from typing import get_args, get_type_hints

from engine.runs.storage import codec, records

PINNED = json.loads(Path(__file__).with_name("stored-names.json").read_text(encoding="utf-8"))


def stored_classes():
    found, waiting = {}, [records.JobRequest, records.JobResult, records.WorkspaceContents]
    while waiting:
        hint = waiting.pop()
        waiting += get_args(hint)
        if dataclasses.is_dataclass(hint) and hint not in found.values():
            assert hint.__name__ not in found, f"Two stored classes are called {hint.__name__}."
            found[hint.__name__] = hint
            waiting += get_type_hints(hint).values()
    return {name: [field.name for field in dataclasses.fields(kind)] for name, kind in found.items()}


def pinned_as_read_today():
    for stored, fields in PINNED.items():
        name = codec.RENAMED.get(stored, stored)
        yield from ((name, codec.RENAMED.get(f"{name}.{field}", field)) for field in fields)


def test_every_name_ever_stored_is_still_read():
    today = stored_classes()
    assert [(name, field) for name, field in pinned_as_read_today() if field not in today.get(name, ())] == []


def test_every_name_stored_today_is_pinned():
    today = {(name, field) for name, fields in stored_classes().items() for field in fields}
    assert today - set(pinned_as_read_today()) == set()


def test_an_alias_carries_a_saved_value_to_its_new_name(monkeypatch):
    @dataclasses.dataclass
    class Depot:
        town: str = ""

    @dataclasses.dataclass
    class Holder:
        site: Depot | None = None

    monkeypatch.setattr(codec, "RENAMED", {"Warehouse": "Depot", "Depot.city": "town"})
    saved = json.dumps({"site": {"$type": "Warehouse", "city": "Lyon"}})
    assert codec.unpack(saved, Holder).site == Depot("Lyon")
