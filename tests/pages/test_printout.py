"""A printout's rows give both its text and its meanings."""

import pickle

from emulator.pages.printing import page
from emulator.pages.printout import Group, Table, explained, shown_groups, stretches
from formats.errors import InputError


def test_a_plain_printout_asks_for_no_meaning():
    row = ["BOS", Group("  12 ", lambda: 1 / 0)]
    assert page(["TITLE", Table(["ID    M"], [row]), ""]) == "TITLE\nID    M\nBOS  12\n\n"


def test_a_meaning_covers_its_group_and_not_the_padding():
    row = [Group("RENO  ", "A town"), Group("  12  ", lambda: "Its height")]
    assert shown_groups(row) == [("RENO", "A town"), ("  ", ""), ("  ", ""), ("12", "Its height")]


def test_the_first_meaning_covers_spare_words_and_too_few_words_get_none():
    assert explained("SAN JUAN  12", ["Town", "Height"]) == [
        ("SAN JUAN", "Town"),
        ("  12", "Height"),
    ]
    assert explained("RENO12", ["Town", "Height"]) == "RENO12"


def test_the_lines_between_tables_stay_together():
    table = Table(["HEADING"], ["ROW"])
    assert list(stretches(["A", "B", table, "C"])) == [
        Table((), ["A", "B"]),
        table,
        Table((), ["C"]),
    ]


def test_an_error_keeps_its_parts_on_the_way_from_a_worker():
    sent = InputError("has no heights", file="/a/b.nc", advice="give --archive")
    error = pickle.loads(pickle.dumps(sent))
    assert str(error) == "/a/b.nc: has no heights; give --archive"
    assert (error.cause, error.reason) == ("has no heights", "has no heights; give --archive")
