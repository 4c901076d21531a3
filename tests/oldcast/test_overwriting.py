"""Every command and `save` that writes, against everything that might be in its way."""

import shutil
from pathlib import Path

import pytest

from oldcast import InputError, besk, compare, decode, encode, score

pytestmark = pytest.mark.usefixtures("no_charts")
SAMPLES = Path(__file__).parents[1] / "samples"
RELEASE = SAMPLES / "release-1.2.0"
RUNS = RELEASE / "runs"
HINDCAST = RELEASE / "hindcast.nc"  # van den Dool's
EUROPE = SAMPLES / "release-1.1.0" / "inputs" / "europe.nc"
NOTES = b"date,height_m\n2003-01-13,5500\n"


def copy_of(source):
    copy = shutil.copytree if source.is_dir() else shutil.copyfile
    return lambda path: copy(source, path)


def file_of(*parts):
    return lambda path: path.write_bytes(b"".join(parts))


def folder_with(*names, start=Path.mkdir):
    def make(path):
        start(path)
        for name in names:
            (path / name).write_bytes(NOTES)

    return make


RECORDS = {
    "airways text": RUNS / "sam" / "airways.txt",
    "bulletin": RUNS / "sam" / "bulletin.txt",
    "teletype tape": RUNS / "sam" / "bulletin.tape",
    "dates message": RUNS / "fnwc" / "dates_message.txt",
    "data tape": RUNS / "besk" / "data.tape",
    "result tape": RUNS / "besk" / "result.tape",
}
DATA_TAPE = RECORDS["data tape"]
OBSTACLES = {name: copy_of(path) for name, path in RECORDS.items()} | {
    "notes": file_of(NOTES),
    "bulletin with notes": file_of(RECORDS["bulletin"].read_bytes(), NOTES),
    "message with notes": file_of(RECORDS["dates message"].read_bytes(), NOTES),
    "torn data tape": file_of(DATA_TAPE.read_bytes()[:900]),
    "joined tapes": file_of(DATA_TAPE.read_bytes(), RECORDS["result tape"].read_bytes()),
    "charts": copy_of(EUROPE),
    "bank": copy_of(SAMPLES / "version-1.bank"),
    "dool's hindcast": copy_of(HINDCAST),
    "run": copy_of(RUNS / "ho"),
    "run with notes": folder_with("notes.txt", start=copy_of(RUNS / "ho")),
    "operation": copy_of(RELEASE / "operation"),
    "the user's board.csv": folder_with("board.csv"),
    "the user's board": folder_with("board.csv", "board.json", "board.txt"),
    "the user's comparison": folder_with("comparison.txt", "comparison.json"),
    "the user's index": folder_with("index.html"),
    "the user's run.json": folder_with("run.json"),
    "the user's operation.json": folder_with("operation.json", ".lock"),
}

ARCHIVE = "--archive", EUROPE
ONE_START = *ARCHIVE, "--from=2003-01-13", "--to=2003-01-13", "--days=1"
# By what each writes. The path is its last word.
COMMANDS = {
    "data tape": ("besk", "punch", DATA_TAPE),
    "teletype tape": ("encode", RUNS / "ho" / "printout.txt"),
    "bank": ("fnwc", "bank", *ARCHIVE),
    "fnwc's hindcast": ("fnwc", "hindcast", *ONE_START),
    "dool's hindcast": ("dool", "hindcast", *ONE_START),
    "run": ("besk", "run", "--out"),
    "operation": ("fnwc", "operate", *ONE_START, "--out"),
    "score's table": ("score", HINDCAST, *ARCHIVE, "--csv"),
    "verify's table": ("besk", "cycle", "--csv"),
    "board": ("score", HINDCAST, *ARCHIVE, "--out"),
    "comparison": ("compare", RUNS / "ho", RUNS / "ho", "--out"),
    "site": ("demo", "--out"),
}


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def obstacles(tmp_path_factory):
    """By name, the paths that no writer but the one of that name may touch."""
    folder = tmp_path_factory.mktemp("obstacles")
    paths = {name: folder / f"{number}.nc" for number, name in enumerate(OBSTACLES)}
    for name, make in OBSTACLES.items():
        make(paths[name])
    turn = paths["operation"] / "2003-01-13T12"
    (link := folder / "link").symlink_to(turn)
    paths |= {
        "a turn": turn,
        "a turn, by a link": link,
        "a turn's file": turn / "dates_message.txt",
        "new in a turn": turn / "new.nc",
        "new in an operation": turn.with_name("new.nc"),
        "deep in an operation": turn.with_name("new") / "new.nc",
    }
    before = contents(folder)
    yield paths
    assert contents(folder) == before


def others_than(kind, obstacles):
    return [path for name, path in obstacles.items() if name != kind]


@pytest.mark.parametrize("kind", COMMANDS)
def test_a_command_replaces_nothing_of_another_kind(oldcast, obstacles, kind):
    for path in others_than(kind, obstacles):
        refusal = oldcast.refusal(*COMMANDS[kind], path)
        assert path.name in refusal or path.resolve().name in refusal


@pytest.mark.parametrize("kind", [kind for kind in COMMANDS if kind != "site"])
def test_a_command_replaces_its_own_output(oldcast, tmp_path, kind):
    first = oldcast.text(*COMMANDS[kind], tmp_path / "out.nc")
    assert oldcast.text(*COMMANDS[kind], tmp_path / "out.nc") == first or kind == "bank"


@pytest.mark.parametrize("kind", RECORDS)
def test_a_record_replaces_only_the_same_record_and_never_airways_text(obstacles, tmp_path, kind):
    record = decode(RECORDS[kind]).summary
    encode(record, own := tmp_path / "own")
    for path in others_than(None if kind == "airways text" else kind, obstacles):
        with pytest.raises(InputError, match=r"left alone|name a file"):
            encode(record, path)
    if kind != "airways text":
        assert encode(record, own).data == own.read_bytes()
        assert encode(record, shutil.copy(RECORDS[kind], own)).data == own.read_bytes()


@pytest.mark.parametrize(
    ("kind", "make"),
    [
        ("run", besk.run),
        ("board", lambda: score(HINDCAST, EUROPE)),
        ("comparison", lambda: compare(RUNS / "ho", RUNS / "ho")),
    ],
)
def test_save_follows_the_same_rule(obstacles, kind, make):
    result = make()
    for path in others_than(kind, obstacles):
        with pytest.raises(InputError, match=r"left alone|no run wrote"):
            result.save(path)


def test_a_zarr_store_to_which_a_file_was_added_is_left_alone(oldcast, tmp_path):
    words = *COMMANDS["fnwc's hindcast"], tmp_path / "out.zarr"
    assert oldcast.text(*words) == oldcast.text(*words)
    (tmp_path / "out.zarr" / "notes.txt").write_bytes(NOTES)
    assert "left alone" in oldcast.refusal(*words)


def test_a_table_replaces_no_other_commands_and_no_folder_is_written(oldcast, tmp_path):
    oldcast.text(*COMMANDS["verify's table"], table := tmp_path / "a.csv")
    before = contents(tmp_path)
    words = *COMMANDS["score's table"], table, "--out", tmp_path / "board"
    assert "left alone" in oldcast.refusal(*words)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("heading", [",notes", ""])
def test_a_table_to_which_a_column_was_added_is_left_alone(oldcast, tmp_path, heading):
    words = *COMMANDS["score's table"], (table := tmp_path / "a.csv")
    oldcast.text(*words)
    header, *rows = table.read_text().splitlines()
    table.write_text(edited := "\n".join([header + heading, *(f"{row},mine" for row in rows), ""]))
    assert "left alone" in oldcast.refusal(*words)
    assert table.read_text() == edited
