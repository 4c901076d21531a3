"""A program's refusal names the cause that the user can act on."""

import pytest

from emulator.sam.running.inputs import EMBEDDED_REPORTS


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ho run --normals 1923:1878", "--normals takes the earlier year first"),
        ("ho run --fit 1950:1960", "already counted, from 1935 to 1946"),
        ("besk run --trace 60,25", "--trace takes a grid column and row"),
        ("besk run --trace 30,-5", "--trace takes a grid column and row"),
        ("besk run --time 2008-12-09", "its only time is 2008-12-08T12:00"),
        ("fnwc run --date 1974-01-01", "give real analyses with --archive"),
        ("fnwc operate --from 1974-01-01 --to 1974-01-03", "give real analyses"),
        ("dool run --date 1989-01-15", "give real analyses with --archive"),
    ],
)
def test_a_refusal_names_its_cause(oldcast, words, cause):
    assert cause in oldcast.refusal(*words.split())


def test_scores_of_the_whole_area_do_not_pass_for_a_sectors(oldcast):
    finished = oldcast(
        "fnwc", "verify", "--from", "2047-06-01", "--to", "2047-06-01", "--sectors", 1
    )
    assert "--sectors has no effect without --station" in finished.err


@pytest.mark.parametrize("column", ["mslp", "dwpf"])
def test_sam_names_a_column_that_is_lacking(oldcast, tmp_path, column):
    (path := tmp_path / "r.csv").write_text(EMBEDDED_REPORTS.read_text().replace(column, "other"))
    assert f"name it {column}" in oldcast.refusal("sam", "run", path)
