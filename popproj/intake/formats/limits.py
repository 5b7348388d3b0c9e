"""How much a file may hold. Each limit is checked before the memory that it guards is spent."""

from dataclasses import dataclass

from popproj.errors import InputError
from popproj.text import Text

MAX_DIMENSIONS = 20
MAX_CATEGORIES = 20_000  # Sweden's finest statistical areas number about 6,200.
MAX_COLUMNS = 16_384  # As in Excel.
MAX_SHEETS = 50
MAX_AGES = 250  # Single ages with all the groups that SCB offers number about 140.


def too_many(what: Text, limit: int) -> InputError:
    """The refusal of a file that is beyond a limit."""
    figure = f"{limit:,}".replace(",", " ")
    return InputError(
        f"The file is too large: the limit is {figure} {what.en}. Export fewer regions or years.",
        f"Filen är för stor: gränsen är {figure} {what.sv}. Exportera färre regioner eller år.",
    )


@dataclass(frozen=True)
class Limits:
    """Sizes beyond which a file is refused."""

    file_bytes: int
    unpacked_bytes: int
    cells: int
    """Rows times columns, labels and empty cells included."""

    def check_file(self, size: int) -> None:
        if size > self.file_bytes:
            raise too_many(Text("MB", "MB"), self.file_bytes // 10**6)

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked_bytes:
            raise too_many(Text("MB when unpacked", "MB uppackad"), self.unpacked_bytes // 10**6)

    def check_cells(self, count: int) -> None:
        if count > self.cells:
            raise too_many(Text("cells", "celler"), self.cells)

    def check_texts(self, count: int) -> None:
        """A distinct text costs several times the memory of a cell that repeats one."""
        if count > self.cells // 5:
            raise too_many(Text("different texts", "olika texter"), self.cells // 5)


COMMAND_LINE_LIMITS = Limits(file_bytes=500_000_000, unpacked_bytes=1_000_000_000, cells=50_000_000)
UPLOAD_LIMITS = Limits(file_bytes=16_000_000, unpacked_bytes=60_000_000, cells=2_500_000)
