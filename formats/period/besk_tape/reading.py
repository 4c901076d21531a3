"""Reading BESK's tapes, and saying where one is damaged."""

import functools
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

import numpy as np
from construct import ConstructError, ValidationError

from formats.arrays import Floats
from formats.errors import InputError, invocation
from formats.lineage import Lineage
from formats.period import besk_machine_tapes, besk_words
from formats.period.besk_tape.records import (
    LEADER,
    WORDS,
    Correction,
    Label,
    Report,
    Tape,
    field_names,
)
from formats.period.besk_words import END, END_OF_RECORD, FIELD_PLACES, OPENING, ROWS, WORD
from formats.period.tape_reader import Digits

_LONGEST_MENDED = 1000  # digits
_GAP = re.compile(rb"[\x00-\x0f\x1f]*")  # signs and rub-outs
_END_OF_FILE = re.compile(rb"\x1a*\Z")  # some systems pad a file with Ctrl-Z


class TapeContents:
    """A tape in the reader. The label is read at once, and the rest when it is asked for."""

    def __init__(self, tape: IO[bytes], name: str, *kinds: str) -> None:
        self._digits, self.name = Digits(tape), name
        self.version = self._unchecked(OPENING).version
        if self.version not in WORDS:
            raise self._error(
                f"a tape of version {self.version}; this oldcast reads up to {max(WORDS)}"
            )
        self._words = WORDS[self.version]
        self._digits.skips_rub_outs = self.version > 1
        found = self._label()
        self.label = Label(
            found.kind,
            found.area,
            found.time,
            found.count,
            found.simulated,
            found.stand_in,
            tuple(found.dropped),
        )
        if kinds and found.kind not in kinds:
            raise InputError(
                f"is a {found.kind} tape, where a {kinds[0]} tape is needed", file=name
            )
        self._earlier_charts = found.get("earlier_charts", 0)
        notes = [self._next(besk_words.NOTE, "a note") for _ in range(found.get("notes", 0))]
        self.lineage = Lineage.from_notes((note.is_caution, note.text) for note in notes)

    def reports(self) -> Iterator[Report]:
        for number in range(1, self.label.count + 1):
            found = self._next(self._words.report, f"report {number}")
            direction = found.wind[0] if found.wind else 0
            if found.lat > 90 or found.lon > 180 or direction > 360:
                raise self._error(f"station {found.station} has an impossible position or wind")
            yield Report(found.station, found.lat, found.lon, found.height_m, found.wind)
        self._unchecked(END)

    def whole(self) -> Tape:
        """Return the tape, having read all that follows its label."""
        if self.label.kind == "data":
            return Tape(self.label, self.version, list(self.reports()), lineage=self.lineage)
        corrections = []
        for number in range(1, self.label.count + 1 if self.label.kind == "corrections" else 0):
            found = self._next(self._words.correction, f"correction {number}")
            drops_wind = found.get("drops_wind", False)
            corrections.append(Correction(found.station, found.height_m, found.wind, drops_wind))
        fields = {name: self._field(name) for name in field_names(self.label.kind)}
        earlier_m = {}
        for _ in range(self._earlier_charts):
            time = self._next(besk_words.EARLIER_CHART, "an earlier chart's time").time
            earlier_m[time] = self._field("height_m")
        self._unchecked(END)
        return Tape(self.label, self.version, corrections, fields, earlier_m, self.lineage)

    def _field(self, name: str) -> Floats:
        rows = []
        for j in range(ROWS):
            found = self._next(
                self._words.grid_rows[FIELD_PLACES[name]], f"line J = {j} of the grid"
            )
            if found.get("j", j) != j:
                raise self._error(f"line J = {found.j} of the grid stands where {j} should")
            rows.append(found.points)
        return np.array(rows)

    def _label(self) -> Any:
        """Return the label. In version 2 its check also covers the opening, which has been read."""
        if self.version == 1:
            return self._unchecked(self._words.label)
        opening, opening_rows = OPENING.build({"version": self.version}), [self._digits.row] * 6
        rest = self._digits_or_fault(self._digits.read, self._words.label.sizeof() + WORD)
        self._require_check(
            opening + rest, opening_rows + self._digits.last_rows, None, "the label"
        )
        return self._parsed(self._words.label, rest[:-WORD])

    def _next(self, layout: Any, what: str) -> Any:
        if self.version == 1:
            return self._unchecked(layout)
        checked = self._digits_or_fault(self._digits.read_through, END_OF_RECORD, WORD)
        self._require_check(checked, self._digits.last_rows, layout, what)
        return self._parsed(layout, checked[:-WORD])

    def _digits_or_fault(self, read: Any, *arguments: int) -> bytes:
        try:
            return bytes(read(*arguments))
        except EOFError:
            raise self._error(self._digits.fault) from None

    def _require_check(self, checked: bytes, rows: list[int], layout: Any, what: str) -> None:
        if besk_words.passes_check(checked):
            return
        place, mended = _one_wrong_digit(checked)
        if place is None:  # a digit may have been lost, where its row now reads as a sign
            gaps = np.flatnonzero(np.diff(rows) > 1)
            where = (
                f"row {rows[gaps[0]] + 1}" if len(gaps) == 1 else f"rows {rows[0]} to {rows[-1]}"
            )
        else:
            where = f"row {rows[place]}"
        if layout in (self._words.report, self._words.correction):
            with suppress(ConstructError, ValueError):
                what = f"station {layout.station.parse(mended)} ({what})"
        raise InputError(
            f"{where}: the record of {what} fails its check; the tape is damaged", file=self.name
        )

    def _parsed(self, layout: Any, record: bytes) -> Any:
        try:
            return _parse(layout, record)
        except (ConstructError, ValueError):
            raise self._error("an impossible word, or a piece torn out") from None

    def _unchecked(self, layout: Any) -> Any:
        try:
            return layout.parse_stream(self._digits)
        except ValidationError as error:
            raise self._error(f"an impossible row: {str(error).splitlines()[-1]}") from None
        except (ConstructError, ValueError):
            raise self._error(
                self._digits.fault or "an impossible word, or a piece torn out"
            ) from None

    def _error(self, cause: str) -> InputError:
        return InputError(f"row {self._digits.row}: {cause}", file=self.name)


@functools.lru_cache(maxsize=1024)  # an analysis reads its tape three times or more
def _parse(layout: Any, record: bytes) -> Any:
    return layout.parse(record)


def _one_wrong_digit(checked: bytes) -> tuple[int | None, bytes]:
    """Return the wrong digit's place and the mended record, if just one change passes the check."""
    if len(checked) <= _LONGEST_MENDED and len(found := list(besk_words.repairs(checked))) == 1:
        return found[0]
    return None, checked


def read_tapes(rows: bytes, name: str, *kinds: str) -> list[tuple[Tape, bytes]]:
    """Return each of the tapes that are joined end to end, with its own rows."""
    if besk_machine_tapes.kind_of(rows):
        raise InputError(
            "is one of the emulated BESK's own tapes, which only "
            f"{invocation('besk console')} and {invocation('decode')} read; a run's other "
            "tapes are in the folder above it",
            file=name,
        )
    tapes: list[tuple[Tape, bytes]] = []
    stream, start = io.BytesIO(rows), 0
    while True:
        tape = TapeContents(stream, name, *kinds).whole()
        gap = _GAP.match(rows, stream.tell())
        assert gap
        if _END_OF_FILE.match(rows, gap.end()):
            return [*tapes, (tape, rows[start:])]
        end = min(stream.tell() + 1 + len(LEADER), gap.end())
        tapes.append((tape, rows[start:end]))
        start = end


def parse(rows: bytes, name: str) -> Tape:
    """Return the one tape that the rows hold."""
    (tape, own_rows), *others = read_tapes(rows, name)
    if others:
        raise InputError(
            f"row {len(own_rows) + 1}: a second tape begins",
            file=name,
            advice=f"{invocation('decode')} reads them all",
        )
    return tape
