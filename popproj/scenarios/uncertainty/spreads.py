"""The two answers on offer to how far a projection may miss."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from popproj.text import Text

SpreadName = Literal["record", "scb"]


class Spread(NamedTuple):
    label: Text
    description: Text


SPREADS: Mapping[SpreadName, Spread] = {
    "record": Spread(
        Text("As past projections have missed", "Som tidigare framskrivningar har slagit fel"),
        Text(
            "The bands are as wide as the errors of earlier projections and the swings in the statistics. They allow "
            "for lasting changes in childbearing, immigration, emigration and mortality among the old. "
            "Use these for planning.",
            "Intervallen är lika breda som felen i tidigare framskrivningar och svängningarna i statistiken. De tar "
            "höjd för varaktiga förändringar i barnafödande, invandring, utvandring och de äldres dödlighet. "
            "Använd dem för planering.",
        ),
    ),
    "scb": Spread(
        Text("SCB's method of 2012", "SCB:s metod från 2012"),
        Text(
            "Fertility and net migration swing around the assumptions and always return to them, while the risk of "
            "emigrating is taken as known. This gives the intervals that SCB published in 2012, but outcomes have "
            "fallen outside such bands far more often than they should. Use these to compare with SCB.",
            "Fruktsamheten och flyttnettot svänger kring antagandena och återgår alltid till dem, medan risken att "
            "utvandra ses som känd. Det ger de intervall som SCB publicerade 2012, men utfallet har hamnat utanför "
            "sådana intervall mycket oftare än det borde. Använd dem för att jämföra med SCB.",
        ),
    ),
}
