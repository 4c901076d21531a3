"""Serial ports, tried on a pseudo-terminal that returns each character as a current loop does."""

import os
import select
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import click
import pytest
import serial

from formats import limits
from formats.period import baudot

termios = pytest.importorskip("termios")
SERVICE = Path(__file__).parents[1] / "samples" / "operation-1" / "service"


@pytest.fixture(autouse=True)
def in_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def loop(monkeypatch):
    (ours, port), heard, done, opened = os.openpty(), bytearray(), threading.Event(), []

    def echo():
        while select.select([ours], [], [], 0.1)[0] or not done.is_set():
            if select.select([ours], [], [], 0)[0]:
                heard.extend(piece := os.read(ours, 1024))
                if not done.is_set() or len(heard) < 1000:
                    os.write(ours, piece)

    def printed():
        done.set()
        machine.join()
        return bytes(heard)

    class Watched(serial.Serial):  # a pseudo-terminal forgets its word length
        def open(self):
            opened.append((self.baudrate, self.bytesize, self.parity, self.stopbits))
            super().open()

    monkeypatch.setattr(serial, "Serial", Watched)
    clock = SimpleNamespace(monotonic=lambda: 0, sleep=lambda seconds: None)
    monkeypatch.setattr("emulator.commands.teletype.time", clock)
    (machine := threading.Thread(target=echo, daemon=True)).start()
    yield SimpleNamespace(name=os.ttyname(port), port=port, printed=printed, opened=opened)
    printed()
    os.close(ours), os.close(port)


@pytest.mark.parametrize(("wpm", "baud"), [(60, 45), (66, 50), (75, 57), (100, 74), (None, 74)])
def test_a_teleprinter_gets_its_speed_and_the_tape_alone_each_time(oldcast, loop, wpm, baud):
    Path("a.txt").write_text("RYRY 968 MB\n")
    for _ in range(2):
        oldcast.text("encode", "a.txt", loop.name, *(["--wpm", wpm] if wpm else []))
    assert loop.printed() == 2 * baudot.build("ZCZC\nRYRY 968 MB\nNNNN\n")
    assert loop.opened == 2 * [(baud, 5, "N", 1.5)]


def test_a_long_tape_is_not_stopped_by_what_returns(oldcast, loop):
    Path("a.txt").write_text(text := "RYRYRYRYRY\n" * 20_000)
    oldcast.text("encode", "a.txt", loop.name)
    assert loop.printed() == baudot.build(f"ZCZC\n{text}NNNN\n")


def test_play_opens_the_port_once(oldcast, loop):
    oldcast.text("play", SERVICE, "--speed", 1e9, "--code", "ita2", "--device", loop.name)
    assert baudot.parse(loop.printed(), code="ita2").count("BESK 500 MB ANALYSIS") == 2
    assert len(loop.opened) == 1


def test_text_keeps_the_ports_speed_and_is_not_echoed(oldcast, loop):
    speed = termios.tcgetattr(loop.port)[5]
    oldcast.text("play", SERVICE, "--speed", 1e9, "--device", loop.name)
    assert loop.printed().decode() == oldcast.text("play", SERVICE, "--speed", 1e9)
    assert termios.tcgetattr(loop.port)[5] == speed


def test_only_a_port_needs_the_extra(oldcast, loop, monkeypatch):
    monkeypatch.setitem(sys.modules, "serial", None)
    Path("a.txt").write_text("RY\n")
    assert "needs the pyserial extra" in oldcast.refusal("encode", "a.txt", loop.name)
    assert oldcast.text("encode", "a.txt", os.devnull) == ""


def test_encode_makes_the_largest_tape_that_decode_reads_and_no_larger(oldcast, monkeypatch):
    Path("a.txt").write_text(line := "A1" * 100 + " 968 MB\n")  # each shift takes a row
    size = len(baudot.build(f"ZCZC\n{line}NNNN\n"))
    monkeypatch.setattr(limits, "PERIOD_RECORD_BYTES", size - 1)
    assert "encode it in parts" in oldcast.refusal("encode", "a.txt", "a.tape")
    assert not Path("a.tape").exists()
    monkeypatch.setattr(limits, "PERIOD_RECORD_BYTES", size)
    oldcast.text("encode", "a.txt", "a.tape")
    assert line in oldcast.text("decode", "a.tape", "--code", "weather")


def test_click_is_told_to_leave_patterns_alone_on_windows(oldcast, monkeypatch):
    asked = {}
    monkeypatch.setattr(click.Group, "main", lambda *words, **named: asked.update(named))
    oldcast.text("read", "*.csv")
    assert asked["windows_expand_args"] is False
