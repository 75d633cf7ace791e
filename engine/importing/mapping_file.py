"""A mapping as a TOML file that a planner can read and edit. Nothing in one is ever run."""

import json
import math
import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from typing import Any

from pydantic import TypeAdapter, ValidationError

from engine.core.errors import InvalidInput
from engine.importing.mapping import Entry, Feed, Mapping
from engine.importing.questions import Question
from engine.workbook.values.spelling import as_text, quoted, suggestion

VERSION = 1
LONGEST_BYTES = 5_000_000

_INTRODUCTION = """\
# How Alphacut reads these tables. A [[feed]] says what one table gives to one sheet of the case.
# A table in [tables] is read just as its feeds say; any other gets a proposal.
"""
_PROPOSED = """
# So far the other tables would be read as below. They are proposed afresh once the questions are answered.
# To change one, list it under [tables], and take the # signs off its feeds."""


def write_mapping(mapping: Mapping, questions: Sequence[Question] = (), proposed: Sequence[Feed] = ()) -> str:
    lines = [_INTRODUCTION, f"version = {VERSION}", f"model = {_value(mapping.model)}"]
    asked = {question.key: question for question in questions}
    asked |= {
        key: Question(key, "", answer=answer) for key, answer in mapping.answers.items() if key not in asked
    }
    for question in asked.values():
        lines += ["", "[[question]]", *(f"# {line}" for line in _explained(question))]
        lines += [f"key = {_value(question.key)}", f"answer = {_value(question.answer)}"]
    for name in ("tables", "layouts", "give_or_take"):
        if (own := getattr(mapping, name)) or name == "tables":
            lines += ["", f"[{name}]", *(f"{_key(key)} = {_value(value)}" for key, value in own.items())]
    lines += [line for feed in mapping.feeds for line in _feed_lines(feed)]
    if proposed:
        lines += [_PROPOSED, *(f"# {line}".rstrip() for feed in proposed for line in _feed_lines(feed))]
    return "\n".join(lines) + "\n"


def _explained(question: Question) -> Iterator[str]:
    lines = [
        question.text,
        *(f"  {place}. {choice}" for place, choice in enumerate(question.choices, start=1)),
    ]
    if question.kind == "text":
        lines[1:] = [f"  for example: {choice}" for choice in question.choices]
    return (re.sub(r"[\x00-\x1f\x7f\u2068\u2069]", " ", line) for line in lines if line)


def _changed(given: Feed | Entry, usual: Feed | Entry) -> dict[str, Any]:
    plain = asdict(usual)
    return {name: value for name, value in asdict(given).items() if value != plain[name]}


def _feed_lines(feed: Feed) -> Iterator[str]:
    yield from ("", "[[feed]]")
    for name, value in _changed(feed, Feed("", "")).items():
        if name != "fields":
            yield f"{name} = {_value(value)}"
    for name, entry in feed.fields.items():
        own = _changed(entry, Entry())
        yield f"fields.{_key(name)} = {_value(entry.column if list(own) == ['column'] else own)}"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_]+", key) else _value(key)


def _value(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(key)} = {_value(entry)}' for key, entry in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def read_mapping(text: str | bytes) -> Mapping:
    """Raises `InvalidInput` for anything that is not a mapping of a known version."""
    if len(text) > LONGEST_BYTES:
        raise InvalidInput(f"The mapping is larger than the limit of {LONGEST_BYTES // 1_000_000} MB.")
    try:
        data = tomllib.loads((text if isinstance(text, str) else text.decode()).removeprefix("\ufeff"))
    except UnicodeDecodeError as error:
        raise InvalidInput("The mapping cannot be read. Save it as UTF-8 text.") from error
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"The mapping cannot be read: {error}.") from error
    version = data.pop("version", None)
    if version != VERSION:
        newer = isinstance(version, int) and version > VERSION
        raise InvalidInput(
            "This mapping is from a newer Alphacut."
            if newer
            else f"A mapping starts with version = {VERSION}."
        )
    try:
        data["answers"] = {
            one["key"]: as_text(one["answer"]) for one in data.pop("question", []) if one["answer"] != ""
        }
        data["feeds"] = [_feed_data(feed) for feed in data.pop("feed", [])]
        _check_keys(data, Mapping)
        mapping = TypeAdapter(Mapping).validate_python(data)
    except ValidationError as error:
        fault = error.errors()[0]
        where = " ".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"][:5])
        raise InvalidInput(f"The mapping cannot be used, at {where}: {fault['msg']}.") from error
    except (KeyError, TypeError, AttributeError) as error:
        raise InvalidInput(
            "In the mapping, each [[question]] needs a key and an answer, and each [[feed]] its fields."
        ) from error
    numbers = [
        n for feed in mapping.feeds for entry in feed.fields.values() for n in (entry.factor, entry.value)
    ]
    if not all(math.isfinite(number) for number in numbers if isinstance(number, float)):
        raise InvalidInput("In the mapping, every factor and value must be an ordinary number.")
    return mapping


def _feed_data(feed: dict[str, Any]) -> dict[str, Any]:
    entries = {
        name: {"column": entry} if isinstance(entry, str) else entry
        for name, entry in feed.get("fields", {}).items()
    }
    _check_keys(feed, Feed)
    for entry in entries.values():
        _check_keys(entry, Entry)
    return {"table": "", **feed, "fields": entries}


def _check_keys(data: dict[str, Any], kind: type[Any]) -> None:
    """A misspelt `factor` must not pass unseen."""
    known = [field.name for field in fields(kind) if field.init]
    for key in data.keys() - set(known):
        raise InvalidInput(
            f"The mapping has an unknown entry, {quoted(key)}. {suggestion(key, known)}".strip()
        )
