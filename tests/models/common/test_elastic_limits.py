import pytest

from engine.models.common.elastic_limits import told_apart


@pytest.mark.parametrize(
    ("less", "more", "texts"),
    [
        (239.9997, 240, ("239.9997", "240")),
        (1999.6, 2000.2, ("1,999.6", "2,000.2")),
        (999_999.99, 1e6, ("999,999.99", "1,000,000")),
        (1 / 3, 250, ("0.333", "250")),
    ],
)
def test_a_shortfall_can_be_seen(less, more, texts):
    assert told_apart(less, more) == texts
