"""The command line's options that say how a result is delivered. None of them changes it."""

from pathlib import Path
from typing import Annotated, Any

import click
from attrs import frozen

from emulator.charts.scene import USUAL_DPI
from emulator.commands import options
from emulator.commands.parameters import Arguments, Option
from emulator.commands.teletype import USUAL_WPM, Wire
from emulator.core.kinds import Choice, Location, Text
from emulator.runs.input_files import paths_on_disk
from emulator.runs.json import as_csv, as_json
from emulator.runs.output import Output
from emulator.runs.target import ANY_TABLE, RUN_FOLDER, Saving, table_like
from formats.errors import InputError
from formats.period.baudot import CODES
from formats.streams import is_stream
from formats.writing import real_path


@frozen(kw_only=True)
class NoDelivery:
    """For a command that prints as it goes."""

    def check(self, arguments: Arguments) -> None:
        """Refuse, before any work, what could not be delivered."""

    def deliver(self, output: Any) -> None:
        """Print the output, and write whatever was asked for."""


@frozen(kw_only=True)
class Delivery(NoDelivery):
    json: Annotated[bool, Option("Print one JSON object in place of the text.")] = False

    def deliver(self, output: Any) -> None:
        click.echo(as_json(output.summary) if self.json else output.printout, nl=False)


@frozen(kw_only=True)
class TeletypeDelivery(Delivery):
    pace: options.Pace = False
    wpm: options.Wpm = None
    crcrlf: Annotated[bool, Option("End each line with CR CR LF, as teletype circuits did.")] = (
        False
    )
    code: Annotated[
        str | None,
        Option(
            "Write the output in this five-unit teletype code, one byte for each character.",
            Choice(CODES),
        ),
    ] = None
    device: Annotated[
        Path | None, Option("Send the output to this serial port or named pipe.", Location("PATH"))
    ] = None

    @property
    def wire(self) -> Wire:
        wpm = self.wpm or (USUAL_WPM if self.pace else None)
        return Wire(wpm, self.crcrlf, self.code, self.device)

    def check(self, arguments: Arguments) -> None:
        if self.device and not is_stream(self.device):
            raise InputError(
                "is not a device or a pipe",
                file=self.device,
                advice=f"for a file, use > {self.device}",
            )

    def deliver(self, output: Any) -> None:
        if self.json:
            super().deliver(output)
        if self.device or not self.json:
            with self.wire.open() as send:
                send(output.printout)


@frozen(kw_only=True)
class RunDelivery(TeletypeDelivery):
    out: Annotated[
        Path | None,
        Option(
            "Save the run in this folder: its printout, charts, fields.nc and report.html.",
            Location("DIR"),
        ),
    ] = None
    bundle: Annotated[
        bool,
        Option(
            "Copy the input data into the --out folder, so that the run can be replayed anywhere."
        ),
    ] = False
    charts: Annotated[
        str,
        Option(
            "The file formats of the charts in the --out folder, or 'none' for no chart files.",
            Text("png,svg,pdf"),
        ),
    ] = "png"
    dpi: options.Dpi = USUAL_DPI

    def check(self, arguments: Arguments) -> None:
        super().check(arguments)
        Saving.checked(self.bundle, self.charts, self.dpi)
        if self.bundle and not self.out:
            raise InputError("--bundle needs --out")
        if self.bundle and arguments.values.get("scheduler"):
            raise InputError("--bundle cannot be used with --scheduler")
        if self.out:
            RUN_FOLDER.check(self.out, paths_on_disk(arguments.inputs))

    def write(self, output: Any) -> None:
        if self.out:
            output.save(self.out, bundle=self.bundle, charts=self.charts, dpi=self.dpi)

    def deliver(self, output: Any) -> None:
        self.write(output)
        super().deliver(output)


@frozen(kw_only=True)
class ScoreDelivery(RunDelivery):
    csv: Annotated[
        Path | None,
        Option("Write the scores to this CSV file, with one row for each case.", Location()),
    ] = None

    def check(self, arguments: Arguments) -> None:
        check_table(self.csv, self.out, arguments)
        super().check(arguments)

    def write(self, output: Any) -> None:
        write_table(self.csv, output)  # first, since it may yet be refused
        super().write(output)


def check_table(table: Path | None, out: Path | None, arguments: Arguments) -> None:
    """Refuse a --csv that cannot be written, or that would lose something."""
    if table is None:
        return
    ANY_TABLE.check(table, paths_on_disk(arguments.inputs))
    if out and real_path(out) in (real_path(table), *real_path(table).parents):
        raise InputError(
            "lies in the run folder, which is replaced whole",
            file=table,
            advice="name a file outside the --out folder",
        )


def write_table(table: Path | None, output: Output) -> None:
    if table is not None:
        content = as_csv(output.marked_rows())
        with table_like(content).open(table) as stream:
            stream.write(content)
