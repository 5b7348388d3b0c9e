import pytest

from popproj import InputError
from popproj.web.grids import pasted

COLUMNS = ["at", "women", "men"]
ROWS = [{"at": str(at), "women": "1", "men": "2"} for at in (0, 50, 100)]


def test_whole_rows_pasted_from_a_spreadsheet_replace_the_table_and_their_heading_is_left_out():
    rows = pasted(ROWS, "Ålder\tKvinnor\tMän\r\n0 år\t2,0 %\t2,5\r\n100+\t0,5\t−0,1\r\n", 0, "at", COLUMNS)
    assert rows == [{"at": "0 år", "women": "2,0 %", "men": "2,5"}, {"at": "100+", "women": "0,5", "men": "−0,1"}]


def test_a_pasted_column_leaves_the_other_cells_and_adds_rows():
    assert pasted(ROWS, "3\n4\n5\n", 1, "men", COLUMNS) == [
        ROWS[0],
        ROWS[1] | {"men": "3"},
        ROWS[2] | {"men": "4"},
        {"men": "5"},
    ]


@pytest.mark.parametrize(
    ("text", "cause"), [("3\t4", "wider than the table"), ("1\n" * 400, "at most 280 rows")], ids=["wide", "long"]
)
def test_a_paste_that_does_not_fit_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        pasted(ROWS, text, 1, "men", COLUMNS)
