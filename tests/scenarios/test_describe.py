import pytest

from popproj import Scenario, load_baseline
from popproj.scenarios.describe import changes_of


@pytest.mark.parametrize(
    ("settings", "language", "row"),
    [
        ({"tfr_shift": -0.3}, "en", ("Fertility", "−0.3 children per woman")),
        ({"e0_shift": 1.5}, "sv", ("Medellivslängd", "+1,5 år")),
        ({"net_migration": {2030: -5000}}, "en", ("Net migration", "2030: −5,000 persons a year")),
        ({"advanced": {"first-births": 83.5}}, "sv", ("Ordningsnummer och kohort", "Minst ett barn 83,5 %")),
    ],
)
def test_a_change_is_described_with_its_sign_and_unit(settings, language, row):
    assert changes_of(load_baseline("scb2026"), Scenario(**settings), language)[0] == row
