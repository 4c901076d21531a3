"""The command line's options that say how a result is delivered. None of them changes it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

import click
from attrs import frozen

from emulator.charts.scene import USUAL_DPI
from emulator.commands.parameters import named
from emulator.commands.teletype import BAUDS, Wire
from emulator.core.kinds import Choice, Location, Number, Switch, Text
from emulator.runs.given import Given, files_of
from emulator.runs.json import as_csv, as_json
from emulator.runs.output import Output
from emulator.runs.target import DPI_RANGE, Saving, check_run_target
from formats.errors import InputError
from formats.period.baudot import CODES
from formats.writing import is_stream, real_path, replacing


class Reading(Protocol):
    """All that a delivery needs of a request."""

    @property
    def given(self) -> Mapping[str, Given]: ...


def pace() -> Any:
    return named(Switch(), "Send it at the teletype's speed.", False)


def wpm() -> Any:
    return named(Choice(list(BAUDS)), "That speed, in words a minute. By default, 100.")


def csv() -> Any:
    return named(Location(), "Write a row for each case to this file.")


@frozen(kw_only=True)
class NoDelivery:
    """For a command that prints as it goes."""

    def check(self, request: Reading) -> None:
        """Refuse, before any work, what could not be delivered."""

    def deliver(self, output: Any) -> None:
        """Print the output, and write whatever was asked for."""


@frozen(kw_only=True)
class Delivery(NoDelivery):
    json: bool = named(Switch(), "Print one JSON object instead.", False)

    def deliver(self, output: Any) -> None:
        click.echo(as_json(output.summary) if self.json else output.printout, nl=False)


@frozen(kw_only=True)
class TeletypeDelivery(Delivery):
    pace: bool = pace()
    wpm: int | None = wpm()
    crcrlf: bool = named(Switch(), "End lines with CR CR LF, as the circuits did.", False)
    code: str | None = named(Choice(CODES), "Send five-unit code, a byte a character.")
    device: Path | None = named(Location("PATH"), "Send it to a serial port or a pipe.")

    @property
    def wire(self) -> Wire:
        return Wire(self.wpm or (100 if self.pace else None), self.crcrlf, self.code, self.device)

    def check(self, request: Reading) -> None:
        if self.device and not is_stream(self.device):
            raise InputError(
                f"{self.device}: is not a device or a pipe; for a file, use > {self.device}"
            )

    def deliver(self, output: Any) -> None:
        if self.json:
            super().deliver(output)
        if self.device or not self.json:
            self.wire.print(output.printout)


@frozen(kw_only=True)
class RunDelivery(TeletypeDelivery):
    out: Path | None = named(Location("DIR"), "Write a run folder, with charts.")
    bundle: bool = named(Switch(), "Copy into that folder the input that was read.", False)
    charts: str = named(Text("png,svg,pdf"), "The kinds of chart file in it, or none.", "png")
    dpi: float = named(Number(*DPI_RANGE), "The dots to an inch of its PNG charts.", USUAL_DPI)

    def check(self, request: Reading) -> None:
        super().check(request)
        Saving.checked(self.bundle, self.charts, self.dpi)
        if self.bundle and (not self.out or getattr(request, "scheduler", None)):
            raise InputError("--bundle needs --out, and cannot be used with --scheduler")
        if self.out:
            check_run_target(self.out, files_of(request.given))

    def write(self, output: Any) -> None:
        if self.out:
            output.save(self.out, bundle=self.bundle, charts=self.charts, dpi=self.dpi)

    def deliver(self, output: Any) -> None:
        self.write(output)
        super().deliver(output)


@frozen(kw_only=True)
class ScoreDelivery(RunDelivery):
    csv: Path | None = csv()

    def check(self, request: Reading) -> None:
        check_table(self.csv, self.out, request)
        super().check(request)

    def write(self, output: Any) -> None:
        super().write(output)
        write_table(self.csv, output)


def check_table(table: Path | None, out: Path | None, request: Reading) -> None:
    """Refuse a --csv that cannot be written, or that would lose something."""
    if table is None:
        return
    if real_path(table).is_dir() or not table.parent.is_dir():
        raise InputError(f"{table}: cannot be written: name a file in a folder that exists")
    if out and real_path(out) in table.resolve().parents:
        raise InputError(f"{table}: lies in the run folder, which is replaced whole")
    if any(path.resolve() == table.resolve() for path in files_of(request.given)):
        raise InputError(f"{table}: is one of this run's inputs")


def write_table(table: Path | None, output: Output) -> None:
    if table is not None:
        with replacing(table) as stream:
            stream.write(as_csv(output.marked_rows()))
