"""The command line, made from the requests: parse, check, perform, deliver."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

import click

from emulator.commands.card import Card
from emulator.commands.explain import ExplainRequest
from emulator.commands.job import Job, job_called
from emulator.commands.parameters import REQUIRED, Parameter, parameters_of
from emulator.commands.request import Request, WithConstants
from emulator.core import progress


def command_for(request: type[Request[Any]], **fixed: Any) -> click.Command:
    """Return a request's command. `fixed` gives the fields that are not parameters."""

    def invoke(**typed: Any) -> int:
        progress.wanted.set(True)
        asked = request(**_arguments(request, typed), **fixed)
        delivery = request.delivery(**_arguments(request.delivery, typed))
        delivery.check(asked)
        output = asked.perform()
        delivery.deliver(output)
        return int(output.exit_status)

    shared = {parameter.name for parameter in parameters_of(WithConstants)}
    own = sorted(parameters_of(request), key=lambda parameter: parameter.name in shared)
    paragraphs = [inspect.cleandoc(request.__doc__ or "")]
    paragraphs += [f"{each.name.upper()}: {each.help}" for each in own if each.is_positional]
    return click.Command(
        request.command(),
        callback=invoke,
        params=[_click_parameter(each) for each in (*own, *parameters_of(request.delivery))],
        help="\n\n".join(paragraphs),
    )


def commands_of(card: Card) -> click.Group:
    """Return a program's commands, with the `explain` that every program has."""
    commands = [*map(command_for, card.requests()), command_for(ExplainRequest, card=card)]
    return click.Group(card.name, commands, help=f"{card.title}, {card.paper.year}.")


def typed_job(words: Sequence[str]) -> Job[Any]:
    """Return the job that a command line asks for, such as ["sam", "run", "--hours", "5"]."""
    job = job_called(words[:2])
    typed = command_for(job).make_context(job.command(), list(words[2:])).params
    return job(**_arguments(job, typed))


def _arguments(holder: type, typed: Mapping[str, Any]) -> dict[str, Any]:
    return {
        parameter.name: parameter.kind.from_command_line(typed[parameter.name])
        for parameter in parameters_of(holder)
        if typed[parameter.name] is not None
    }


def _click_parameter(parameter: Parameter) -> click.Parameter:
    kind, is_required = parameter.kind, parameter.default is REQUIRED
    if parameter.is_positional:
        return click.Argument([parameter.name], is_required, nargs=-1 if kind.repeated else 1)
    names, words = [parameter.flag, parameter.name], parameter.help
    if kind.typed_as is bool:
        return click.Option(names, is_flag=True, help=words)
    if kind.repeated:
        words += " May be repeated."
    elif parameter.default is not None and not is_required:
        words += f" [default: {parameter.default}]"
    return click.Option(
        names,
        type=kind.typed_as,
        metavar=kind.metavar,
        multiple=kind.repeated,
        required=is_required,
        hidden=parameter.is_hidden,
        help=words,
    )
