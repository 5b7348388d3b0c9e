"""What the user should check about an area, ranked so that a page can show the first few."""

from dataclasses import dataclass, field
from enum import IntEnum

from popproj.intake.notes import Notes
from popproj.text import Text


class Rank(IntEnum):
    MAY_BE_WRONG = 0
    """The area's figures contradict each other, or look wrong."""
    READING = 1
    """The reader had to choose how to read a file."""
    WEAK_BASIS = 2
    """More or newer figures would give another projection."""
    SMALL_GAP = 3


@dataclass
class Checks(Notes):
    ranks: dict[Text, Rank] = field(default_factory=dict)

    def warn(self, en: str, sv: str, rank: Rank = Rank.MAY_BE_WRONG) -> None:
        super().warn(en, sv)
        self.ranks[self.warnings[-1]] = rank

    def ranked(self) -> tuple[Text, ...]:
        return tuple(sorted(self.ranks, key=self.ranks.__getitem__))
