"""Made-up figures for the models' generators."""

import numpy as np

Triple = tuple[float, float, float]


class RandomData:
    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)

    def number(self, least: float, most: float) -> float:
        return round(float(self.random.uniform(least, most)), 3)

    def estimate(self, least: float, most: float) -> Triple:
        """A likely value in this range, with up to 15% either side."""
        likely = self.number(least, most)
        return round(likely * self.number(0.85, 1), 3), likely, round(likely * self.number(1, 1.15), 3)

    def places(self, sites: list[str]) -> dict[str, tuple[float, float]]:
        """Latitudes and longitudes, all on dry land."""
        return {site: (self.number(40, 50), self.number(-115, -100)) for site in sites}


def distance(places: dict[str, tuple[float, float]], start: str, end: str) -> float:
    return 0.5 + float(np.hypot(*np.subtract(places[start], places[end])))


def labels(kind: str, count: int) -> list[str]:
    return [f"{kind} {number}" for number in range(1, count + 1)]


def settings_rows(**values: object) -> list[list[object]]:
    return [
        ["setting", "value"],
        ["title", "Generated case"],
        *([name, value] for name, value in values.items()),
    ]
