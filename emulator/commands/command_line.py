"""The command line, made from the functions: parse, check, call, deliver."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import click

from emulator.commands.card import Card
from emulator.commands.command import Command
from emulator.commands.documenting import summary_of
from emulator.commands.parameters import REQUIRED, Argument, Arguments, Parameter, parameters_of
from emulator.commands.recording import run_command_called
from emulator.core import progress


def click_command(command: Command) -> click.Command:
    delivery_options = parameters_of(cast("Any", command.delivery))  # to mypy, it has no hash

    def invoke(**typed: Any) -> int:
        progress.wanted.set(True)
        arguments = _arguments(command.parameters, typed)
        delivery = command.delivery(**_arguments(delivery_options, typed).values)
        delivery.check(arguments)
        output = command.call(arguments)
        delivery.deliver(output)
        return int(output.exit_status)

    typeable = [each for each in command.parameters if not each.declared.python_only]
    paragraphs = [summary_of(command.function)]
    for parameter in command.parameters:
        if parameter.is_positional:
            paragraphs.append(f"{parameter.name.upper()}: {parameter.declared.help}")
    return click.Command(
        command.name,
        callback=invoke,
        params=[*map(_click_parameter, (*typeable, *delivery_options))],
        help="\n\n".join(paragraphs),
        short_help=paragraphs[0].partition("\n")[0],  # which click would cut short
    )


class ProgramGroup(click.Group):
    """A program's commands, of which only the one that is typed is built."""

    def __init__(self, card: Card) -> None:
        bare = list(map(click.Command, card.command_names()))  # for suggestions, if one is misspelt
        super().__init__(card.name, bare, help=f"{card.title}, {card.paper.year}.\n\n{card.about}")
        self.card = card

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in the card's order, not the alphabet's

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = self.card.command(cmd_name)
        return click_command(command) if command else None


def run_as_typed(words: Sequence[str]) -> Any:
    """Return the result of a program's run, from words such as ["sam", "run", "--hours", "5"]."""
    program, name, *options = words
    command = run_command_called(program, name)
    typed = click_command(command).make_context(name, options).params
    return command.call(_arguments(command.parameters, typed))


def _arguments(parameters: Sequence[Parameter], typed: Mapping[str, Any]) -> Arguments:
    given = {
        parameter.name: parameter.kind.from_command_line(typed[parameter.name])
        for parameter in parameters
        if typed.get(parameter.name) is not None
    }
    return Arguments.checked(parameters, given)


def _click_parameter(parameter: Parameter) -> click.Parameter:
    kind, declared, is_required = parameter.kind, parameter.declared, parameter.default is REQUIRED
    if isinstance(declared, Argument):
        count = -1 if kind.repeated else 1
        return click.Argument([parameter.name], is_required or declared.required, nargs=count)
    names, words = [parameter.flag, parameter.name], declared.help
    if kind.typed_as is bool:
        return click.Option(names, is_flag=True, help=words)
    if kind.repeated:
        words += " May be repeated."
    elif parameter.default is not None and not is_required:
        usual = parameter.recorded_default
        words += f" [default: {usual:g}]" if isinstance(usual, float) else f" [default: {usual}]"
    return click.Option(
        names,
        type=kind.typed_as,
        metavar=kind.metavar,
        multiple=kind.repeated,
        required=is_required,
        help=words,
    )
