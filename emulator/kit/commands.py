"""The kinds of command. Each parses its options, calls a function, and prints what it returns."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from emulator.charts.scene import USUAL_DPI
from emulator.core import progress
from emulator.core.stand_ins import RELEASES
from emulator.kit import registry
from emulator.kit.json import as_csv, as_json
from emulator.kit.output import Output
from emulator.kit.parameters import OUTPUT, InputFiles, Unrecorded, input_files, settings_option
from emulator.kit.result import Result
from emulator.kit.teletype import Wire, wire_options
from formats.errors import InputError, shown
from formats.writing import real_path, replacing


class Command(click.Command):
    """A command whose function returns an Output."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.params += self.shared_options()

    def shared_options(self) -> list[click.Parameter]:
        return [
            Unrecorded(["--json", "as_json"], is_flag=True, help="Print one JSON object instead.")
        ]

    def compute(self, parameters: Mapping[str, Any]) -> Any:
        """Call the function, without the options that only say how to deliver its result."""
        assert self.callback
        delivery = {
            shared.name for shared in self.shared_options() if isinstance(shared, Unrecorded)
        }
        arguments = {name: value for name, value in parameters.items() if name not in delivery}
        return self.callback(**arguments)

    def produce(self, parameters: Mapping[str, Any]) -> Output:
        output: Output = self.compute(parameters)
        return output

    def invoke(self, ctx: click.Context) -> int:
        progress.wanted.set(True)
        wire = Wire.asked(ctx.params) if isinstance(self, Job) else Wire()
        output = self.produce(ctx.params)
        if ctx.params["as_json"]:
            click.echo(as_json(output.summary), nl=False)
        if wire.device or not ctx.params["as_json"]:
            wire.print(output.printout)
        return output.exit_status


class WithConstants(Command):
    """A command whose result depends on its program's constants."""

    def shared_options(self) -> list[click.Parameter]:
        stand_ins = click.Option(
            ["--stand-ins"],
            metavar="|".join(RELEASES),
            help="Use an earlier release's rules, to get its results.",
        )
        return [settings_option(), stand_ins, *super().shared_options()]


class Job(WithConstants):
    """A run of one of the programs, which a run folder can record."""

    def shared_options(self) -> list[click.Parameter]:
        return [
            *super().shared_options(),
            *wire_options(),
            Unrecorded(
                ["--out"], type=OUTPUT, metavar="DIR", help="Write a run folder, with charts."
            ),
            Unrecorded(
                ["--bundle"], is_flag=True, help="Copy into that folder the input that was read."
            ),
            Unrecorded(
                ["--charts"],
                default="png",
                metavar="png,svg,pdf",
                help="Its chart files, or none. [default: png]",
            ),
            Unrecorded(["--dpi"], default=USUAL_DPI, show_default=True, help="Of its PNG charts."),
        ]

    def produce(self, parameters: Mapping[str, Any]) -> Result:
        from emulator.runs.folder import Saving, check_target, write_folder

        out = parameters["out"]
        saving = Saving.checked(parameters["bundle"], parameters["charts"], parameters["dpi"])
        if parameters["bundle"] and (not out or parameters.get("scheduler")):
            raise InputError("--bundle needs --out, and cannot be used with --scheduler")
        if out:
            check_target(out, input_files(self, parameters))
        result: Result = self.compute(parameters)
        if out:
            write_folder(out, result, saving)
        return result


class Scoring(Job):
    """A run over many cases."""

    def shared_options(self) -> list[click.Parameter]:
        return [
            *super().shared_options(),
            Unrecorded(["--csv"], type=OUTPUT, metavar="FILE", help="Write a row for each case."),
        ]

    def produce(self, parameters: Mapping[str, Any]) -> Result:
        table = parameters["csv"]
        if table:
            check_table(table, parameters["out"], input_files(self, parameters))
        result = super().produce(parameters)
        if table:
            with replacing(table) as stream:
                stream.write(as_csv(result.rows()))
        return result


def find_job(words: Sequence[str]) -> Job:
    """One of the programs' runs, and no other command."""
    if len(words) == 2 and words[0] in registry.programs():
        job = registry.programs()[words[0]].commands().commands.get(words[1])
        if isinstance(job, Job):
            return job
    raise InputError(f"{shown(' '.join(words))} is not a program's run")


def check_table(table: Path, out: Path | None, inputs: InputFiles) -> None:
    """Refuse, before any work, a --csv that cannot be written or that would lose something."""
    if real_path(table).is_dir() or not table.parent.is_dir():
        raise InputError(f"{table}: cannot be written: name a file in a folder that exists")
    if out and real_path(out) in table.resolve().parents:
        raise InputError(f"{table}: lies in the run folder, which is replaced whole")
    if any(path.resolve() == table.resolve() for paths in inputs.values() for path, _ in paths):
        raise InputError(f"{table}: is one of this run's inputs")
