import pytest

from popproj import Scenario, load_baseline
from popproj.scenarios.describe import changes_of


@pytest.mark.parametrize(
    ("settings", "language", "row"),
    [
        ({"tfr_shift": -0.3}, "en", ("Change in fertility", "−0.3 children per woman")),
        ({"e0_shift": 1.5}, "sv", ("Ändring av medellivslängd", "+1,5 år")),
        ({"net_migration": {2030: -5000}}, "en", ("Net migration", "2030: −5,000 persons a year")),
        ({"advanced": {"first-births": 83.5}}, "sv", ("Ordningsnummer och kohort", "Minst ett barn 83,5 %")),
    ],
)
def test_a_change_is_described_with_its_sign_and_unit(settings, language, row):
    assert changes_of(load_baseline("scb2026"), Scenario(**settings), language)[0] == row


def test_a_building_programme_is_described_with_what_it_rests_on():
    scenario = Scenario(dwellings={2030: 500}, past_pace=300, persons_per_dwelling=1.2, share_built=0.8)
    values = [value.split()[0] for _, value in changes_of(load_baseline("lulea"), scenario, "en")]
    assert values == ["2030:", "300", "1.2", "80%"]
