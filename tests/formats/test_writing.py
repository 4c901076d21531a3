import os
import subprocess
import sys

import pytest

from formats.errors import InputError
from formats.writing import OutputKind, drafting, folder_of, locked

unix_only = pytest.mark.skipif(os.name != "posix", reason="needs pipes and links")


TAPE = OutputKind("a tape", lambda path: path.read_bytes().startswith(b"rows"))
PRINTED = folder_of("a printed folder", ["printout.txt", "summary.json"], ["lines"])


def write(path, inputs=()):
    with TAPE.open(path, inputs) as stream:
        stream.write(b"rows")


@pytest.mark.parametrize("earlier", [b"", b"rows of an earlier run"])
def test_an_empty_file_or_one_of_the_same_kind_is_replaced(tmp_path, earlier):
    (path := tmp_path / "tape").write_bytes(earlier)
    write(path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"rows", [path])


def test_the_users_file_and_the_runs_input_are_left_alone(tmp_path):
    (notes := tmp_path / "notes").write_bytes(b"mine")
    (source := tmp_path / "source").write_bytes(b"rows read")
    for path, cause in [
        (notes, "is not a tape"),
        (source, "one of this run's inputs"),
        (tmp_path, "name a file"),
        (tmp_path / "missing" / "tape", "a folder that exists"),
    ]:
        with pytest.raises(InputError, match=cause):
            write(path, [source])
    assert sorted(path.read_bytes() for path in tmp_path.iterdir()) == [b"mine", b"rows read"]


def test_a_folder_is_refused_if_it_holds_anything_else_or_is_in_use(tmp_path, monkeypatch):
    (printout := tmp_path / "printout.txt").touch()
    with pytest.raises(InputError, match="is not a printed folder"):
        PRINTED.check(tmp_path)
    (tmp_path / "summary.json").write_text('{"lines": 0}')
    (tmp_path / ".DS_Store").touch()
    PRINTED.check(tmp_path)
    with pytest.raises(InputError, match="holds this run's input printout"):
        PRINTED.check(tmp_path, [printout])
    with pytest.raises(InputError, match="is a file"):
        PRINTED.check(printout)
    (tmp_path / "notes").touch()
    with pytest.raises(InputError, match="is not a printed folder"):
        PRINTED.check(tmp_path)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="working in"):
        PRINTED.check(tmp_path)


def test_a_failed_write_leaves_the_earlier_file(tmp_path):
    def fill_the_disk():
        with TAPE.open(path) as stream:
            stream.write(b"half")
            raise OSError(28, "No space left on device")

    write(path := tmp_path / "tape")
    with pytest.raises(InputError, match="No space left"):
        fill_the_disk()
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"rows", [path])


def test_a_second_writer_is_refused_and_unused_folders_are_removed(tmp_path):
    folder = tmp_path / "new" / "out"
    with locked(folder, folder / ".lock"):
        with pytest.raises(InputError, match="another oldcast"), locked(folder, folder / ".lock"):
            pass
        assert folder.is_dir()
    assert list(tmp_path.iterdir()) == []


@unix_only
def test_a_link_and_a_pipe_are_written_through(tmp_path):
    (link := tmp_path / "link").symlink_to(tmp_path / "real")
    write(link)
    assert (link.is_symlink(), (tmp_path / "real").read_bytes()) == (True, b"rows")
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write(pipe)
    assert (pipe.is_fifo(), os.read(reader, 9)) == (True, b"rows")
    os.close(reader)


@unix_only
@pytest.mark.parametrize("option", ["--out", "--csv"])
def test_a_loop_of_links_gets_one_line(oldcast, tmp_path, option):
    (tmp_path / "loop").symlink_to(tmp_path / "loop")
    assert "cannot be written" in oldcast.refusal("besk", "cycle", option, tmp_path / "loop")


def test_a_killed_runs_draft_is_cleared_and_a_living_runs_is_not(tmp_path):
    target = tmp_path / "run"
    (dead := tmp_path / ".run.abc123.part" / "previous").mkdir(parents=True)
    (dead / "printout.txt").write_text("killed between two renames")
    (dead / "summary.json").write_text('{"lines": 1}')
    with drafting(target) as living:
        assert (target / "printout.txt").exists()
        with PRINTED.replacing(target) as draft:
            draft.mkdir()
        assert sorted(tmp_path.iterdir()) == [living, target]
    assert list(tmp_path.iterdir()) == [target]


@pytest.mark.parametrize("program", ["fnwc", "dool"])
@pytest.mark.parametrize("date", ["9999-12-31", "0001-01-01"])
def test_the_ends_of_the_calendar_get_one_line(oldcast, program, date):
    assert date in oldcast.refusal(program, "run", "--date", date)


def test_a_console_that_lacks_our_signs():
    words = sys.executable, "-m", "emulator", "fnwc", "explain"
    done = subprocess.run(
        words, env=os.environ | {"PYTHONIOENCODING": "cp437"}, capture_output=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_draft_is_no_more_private_than_any_new_folder(tmp_path):
    (usual := tmp_path / "usual").mkdir()
    with drafting(tmp_path / "run") as scratch:
        assert scratch.stat().st_mode == usual.stat().st_mode


@pytest.mark.parametrize("out", ["a\\b", "a\\b/run"])
def test_a_backslash_may_be_in_a_folders_name(oldcast, tmp_path, out):
    oldcast.text("ho", "run", "--out", tmp_path / out, "--charts", "none")
    assert oldcast.json("replay", tmp_path / out)["identical"]
