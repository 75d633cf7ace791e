"""What a heading or a title says: its notions, the figure that it names, and that figure's unit and scale."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise

from rapidfuzz import fuzz, process

from engine.importing.finding.vocabulary import CURRENCIES, NOTIONS
from engine.workbook.values.spelling import name_key

SITE_KINDS = ("supplier", "plant", "depot", "site")
STAGES = ("collection", "sorting", "recovery", "disposal")
SPANS = ("day", "week", "month", "quarter", "year")
VEHICLES = ("container", "truck")
UNITS = ("kg", "tonne", "pound", "cwt", "litre", "m3", "case", "pallet", *VEHICLES, "unit")
SCALES = {"thousand": 1e3, "million": 1e6, "billion": 1e9}

_ENDINGS = ("s", "es", "n", "en", "e", "x", "ی", "ها", "های", "ان", "ات")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_MILLIONS = re.compile(r"(?<![a-z])m ?(?=[€$£]|eur|usd|gbp|units)|(?:(?<=[€$£])|(?<=eur|usd|gbp)) ?m\b")
_WORD = re.compile(r"co2e?|m[23]\b|p[159]0\b|1?000s|[^\W\d_]+|\d+|[€$£₹%/]")
_SIGNS = {"/": "per", "%": "percent"}
_LONGEST_PHRASE, _LONGEST_LABEL = 3, 200
_WHERE, _DOING = {*SITE_KINDS, "place"}, {*STAGES, "returns"}
_OF = ("de", "di", "du", "d", "da", "do", "of")

Term = tuple[str, frozenset[str]]


def words_of(text: str) -> list[str]:
    """Lower-case words without accents. fixedCost, fixed_cost and Fixed cost give the same."""
    letters = unicodedata.normalize("NFKD", name_key(_CAMEL.sub(" ", text[:_LONGEST_LABEL])))
    plain = "".join(sign for sign in letters if not unicodedata.combining(sign))
    plain = _MILLIONS.sub(" million ", re.sub(r"(?<=\d)[,.'](?=000)", "", plain))
    return [_SIGNS.get(word, word) for word in _WORD.findall(plain)]


@cache
def _known() -> dict[str, frozenset[str]]:
    notions = defaultdict(set)
    for notion, entries in (NOTIONS | CURRENCIES).items():
        for entry in entries.split():
            notions[" ".join(words_of(entry))].add(notion)
    return {entry: frozenset(found) for entry, found in notions.items()}


def _listed(word: str) -> frozenset[str]:
    stems = [word.removesuffix(ending) for ending in _ENDINGS] + [re.sub("ies$", "y", word)]
    known = _known()
    return known.get(word) or next(
        (known[s] for s in stems if len(s) > 1 + s.isascii() and s in known), _NONE
    )


_NONE: frozenset[str] = frozenset()


def _compound(word: str) -> frozenset[str]:
    """Fixkosten, opencost and kunits: known words run together."""
    for cut in range(len(word) - 3, 2, -1):
        if (first := _listed(word[:cut])) and (rest := _listed(word[cut:]) or _compound(word[cut:])):
            return first | rest
    rest = _listed(word[1:]) if word.startswith("k") else _NONE
    return rest | {"thousand"} if rest & {*UNITS, *CURRENCIES} else _NONE


@lru_cache(maxsize=20_000)
def _notions(word: str) -> frozenset[str]:
    if word in ("dcs", "whs", "fcs"):
        return _listed(word[:2])
    if found := _listed(word) or (_compound(word) if len(word) < 40 else _NONE):
        return found
    slip = len(word) > 5 and process.extractOne(word, _known().keys(), scorer=fuzz.ratio, score_cutoff=87)
    return _known()[slip[0]] if slip and slip[0][0] == word[0] else _NONE


def _terms(words: list[str]) -> Iterator[Term]:
    at = 0
    while at < len(words):
        for length in range(min(_LONGEST_PHRASE, len(words) - at), 1, -1):
            if notions := _listed(phrase := " ".join(words[at : at + length])):
                yield phrase, notions
                break
        else:
            length = 1
            yield words[at], _notions(words[at])
        at += length


def _with_return_sites(terms: Iterable[Term]) -> list[Term]:
    """Returns depot and centro de recogida are each one term, for a place and not for a figure."""
    joined: list[Term] = []
    for word, notions in terms:
        linked = len(joined) > 1 and joined[-1][0] in _OF
        before, earlier = joined[-1 - linked] if joined else ("", _NONE)
        doing, where = (notions, earlier) if earlier & _WHERE else (earlier, notions)
        # "Depot returns" and "returns of the depot" are figures.
        ordered = (linked or not word.isascii() or "returns" not in doing) if doing is notions else not linked
        if doing & _DOING and where & _WHERE and not doing & _WHERE and ordered:
            word = " ".join([before, *[joined[-1][0]] * linked, word])
            notions = notions | earlier
            del joined[-1 - linked :]
        if notions & _DOING and notions & _WHERE:
            notions = (notions - {"returns"}) | (_NONE if notions & set(STAGES) else {"collection"})
        joined.append((word, notions))
    return joined


@dataclass(frozen=True)
class Label:
    text: str
    terms: tuple[Term, ...]

    @cached_property
    def notions(self) -> frozenset[str]:
        return frozenset().union(*(notions for _, notions in self.terms))

    @property
    def unknown(self) -> list[str]:
        return [word for word, notions in self.terms if not notions and not word.isdigit()]

    def has(self, *notions: str) -> bool:
        return not self.notions.isdisjoint(notions)

    def first(self, notions: Iterable[str]) -> str:
        return next((notion for notion in notions if notion in self.notions), "")

    def word_for(self, notion: str) -> str:
        return next(word for word, notions in self.terms if notion in notions)

    def only(self, *notions: str) -> bool:
        """Whether it says one of these, and nothing else."""
        said = [found for _, found in self.terms if "filler" not in found]
        return bool(said) and all(found & set(notions) for found in said)

    @property
    def stage(self) -> str:
        """Of a return chain."""
        return self.first(STAGES)

    @property
    def span(self) -> str:
        return self.first(SPANS)

    @property
    def unit(self) -> str:
        """For "per shipment" or "per drum", the planner's own word."""
        for (_, before), (word, notions) in pairwise(self.terms):
            odd = (
                word.startswith(("shipment", "deliver"))
                or "aside" in notions
                or not (notions or word.isdigit())
            )
            if "per" in before and odd:
                return word
        return self.first(UNITS)

    @property
    def counts_vehicles(self) -> bool:
        """Capacity (trucks), as against Truck capacity."""
        return bool(self.terms) and bool(self.terms[-1][1] & set(VEHICLES)) and not self.has("per")

    @property
    def currency(self) -> str:
        return self.first(sorted(CURRENCIES, key=lambda name: name == "$"))

    @property
    def part(self) -> str:
        """Which figure of an estimate it names, if any."""
        return "likely" if self.has("mode") else self.first(("likely", "low", "high"))

    @cached_property
    def scale(self) -> float:
        """1,000 for "in thousands" and 0.01 for "per 100 kg"."""
        scale, dividing = 1.0, False
        for word, notions in self.terms:
            size = next((size for name, size in SCALES.items() if name in notions), 1.0)
            if word == "1000" or (dividing and word in ("10", "100")):
                size = float(word)
            scale = scale / size if dividing else scale * size
            dividing = "per" in notions
        return scale

    @cached_property
    def figure(self) -> str:
        """The kind of figure that it names; `aside` for one that no plan uses, and blank if it is unknown."""
        if self.has("latitude", "longitude") and not self.unknown and not self.has("cost", "distance"):
            return self.first(("latitude", "longitude"))
        if found := self.first(("co2", "defects", "lateness", "probability", "lead_time", "revenue")):
            return found
        priced = self.currency or self.has("cost", "price", "transport", "km", "mile")
        if self.has("returns") and self.has("share", "rate") and not priced:
            return "return_rate"
        yields = self.stage and not (priced or self.unit)
        if self.has("share") or (self.has("rate") and (self.has("currency") or yields)):
            return "share"
        if self.has("cost", "rate", "price") or self.currency:
            return self._money()
        if self.has("distance") or self.only("km", "mile", "per", "total", "transport"):
            return "distance" if self.has("distance", "km", "mile") else ""
        counted = self.has("quantity", "volume", "order", "handling") or bool(self.unit)
        bounded = self.has("high", "size") or (self.has("low") and self.has("order", "volume", "handling"))
        if (
            self.has(*VEHICLES)
            and self.has("capacity", "size", "per")
            and not self.counts_vehicles
            and not self.span
            and not self.has(*SITE_KINDS)
        ):
            return "load"
        if (
            self.has("high")
            and self.has(*SITE_KINDS)
            and not self.has("capacity", "volume")
            and not self.unit
        ):
            return "most_sites"
        if self.has("capacity") or (
            counted
            and bounded
            and not self.has("demand", "returns", "stock")
            and not (self.has("size") and self.has("order"))
        ):
            return "storage" if self.has("holding", "stock") else "capacity"
        if found := self.first(("returns", "demand", "stock")):
            return found
        if self.has("aside", "id"):
            return "aside"
        if self.has("quantity", "volume", "weight", "order") or (self.has(*UNITS) and not self.has("per")):
            return "quantity"
        if self.has(*UNITS) and self.span:
            return "quantity"
        if self.has("fixed", "handling") and not self.unknown:
            return (
                "fixed_cost"
                if self.has("fixed")
                else "unit_cost"
                if self.has("per") or "variable" in self.text.lower()
                else ""
            )
        return "amount" if self.has("amount") else ""

    def _money(self) -> str:
        if self.has("km", "mile", "distance"):
            return "cost_per_km"
        if found := self.first(("closing", "shortage", "holding")):
            return f"{found}_cost"
        if self.has("setup") or (self.has("order") and self.has("cost")):
            return "order_cost"
        if self.has("fixed"):
            return "fixed_cost" if self.unit in ("", "unit") else "cost"
        if self.has("demand", "amount") and not self.has("cost", "rate", "price"):
            return "revenue" if self.has("demand") else "amount"
        if self.has("transport"):
            return "transport_cost"
        if self.has("price"):
            return "price"
        if self.has("handling") or self.has(*UNITS):
            return "unit_cost"
        return "fixed_cost" if self.span else "cost"

    @property
    def names_a_figure(self) -> bool:
        """Sure enough to tell "Fixed cost" from a town called Stock Island."""
        return self.figure not in ("", "aside") and 2 * len(self.unknown) < len(self.terms)


@lru_cache(maxsize=20_000)
def label(text: str) -> Label:
    return Label(text, tuple(_with_return_sites(_terms(words_of(text)))))
