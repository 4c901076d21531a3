"""`oldcast`: finds the command, and turns whatever goes wrong into one line."""

import contextvars
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence

import click

from emulator import __version__
from emulator.commands import registry
from emulator.core.progress import say
from formats.errors import InputError, InputWarning, at_command_line

_MOST_WARNINGS = 12
_WARNINGS_IN_A_REFUSAL = 2
_HELP = """Five historical weather programs, rebuilt from their papers.

Start with `oldcast demo`. Each program has commands of its own: `oldcast sam run` makes a forecast,
`oldcast sam verify` scores it, and `oldcast sam explain` lists the constants. Add --help to any
command to see its options.
"""


class _AllCommands(click.Group):
    """The programs and the tools, of which only the one that is typed is imported."""

    def __init__(self) -> None:
        lines = {
            name: f"{card.paper.year}: {card.headline}. {card.purpose}"
            for name, card in registry.programs().items()
        }
        lines |= {name: line for name, (_, line) in registry.TOOLS.items()}
        # These bare commands serve --help, and click's suggestions for a misspelt name.
        bare = [click.Command(name, short_help=line) for name, line in lines.items()]
        settings = {"help_option_names": ["-h", "--help"]}
        super().__init__("oldcast", bare, help=_HELP, context_settings=settings)
        click.version_option(__version__, prog_name="oldcast")(self)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in ("run", "verify", "explain"):
            ctx.fail(f"name a program first, as in `oldcast sam {cmd_name}`")
        if cmd_name not in self.commands:
            return None
        from emulator.commands.command import command_of
        from emulator.commands.command_line import ProgramGroup, click_command

        if cmd_name in registry.programs():
            return ProgramGroup(registry.programs()[cmd_name])
        return click_command(command_of(registry.tool(cmd_name)))

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, names in (("Programs", registry.programs()), ("Other commands", registry.TOOLS)):
            with formatter.section(title):
                formatter.write_dl([(name, self.commands[name].short_help or "") for name in names])


def whole_process() -> int:
    """Run the command line in a process that ends with it."""
    gc.set_threshold(2000, 10, 100)  # full collections would take a tenth of a short run
    status = main()
    gc.freeze()  # or the collector would spend half a second on the libraries' objects, at exit
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    return contextvars.copy_context().run(_main, arguments)


def _main(arguments: Sequence[str] | None) -> int:
    at_command_line.set(True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack some of our signs
    # Warnings wait for the end, so that a failure is one line and no more.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            # We expand patterns ourselves. On Windows click would do so first, even in quotes.
            status = _AllCommands().main(
                arguments, prog_name="oldcast", standalone_mode=False, windows_expand_args=False
            )
        except click.exceptions.NoArgsIsHelpError as error:
            click.echo(error.format_message())
            return 0
        except click.UsageError as error:
            return _refuse(_misuse(error))
        except InputError as error:
            earlier = _messages(caught)[:_WARNINGS_IN_A_REFUSAL]  # which may well be its cause
            aside = f" (earlier warning: {'; '.join(earlier)})" if earlier else ""
            return _refuse(f"{error}{aside}")
        except (click.Abort, KeyboardInterrupt):
            return 130
        except OSError as error:
            _drop_output()
            return _refuse(f"{error.filename or 'output'}: {error.strerror or error}")
        except MemoryError:
            return _refuse("the input needs more memory than this machine has")
    messages = _messages(caught)
    for message in messages[:_MOST_WARNINGS]:
        say(f"warning: {message}")
    if len(messages) > _MOST_WARNINGS:
        say(f"and {len(messages) - _MOST_WARNINGS} more warnings")
    return status or 0


def _messages(caught: Sequence[warnings.WarningMessage]) -> list[str]:
    return list(
        dict.fromkeys(str(found.message) for found in caught if found.category is InputWarning)
    )


def _drop_output() -> None:
    """Discard output that cannot be written, or Python would fail again on flushing it at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _misuse(error: click.UsageError) -> str:
    ctx = error.ctx
    typed, cause = ctx.command_path if ctx else "oldcast", error.format_message()
    if (
        ctx
        and isinstance(error, click.MissingParameter)
        and isinstance(error.param, click.Argument)
    ):
        # click names the wrong argument if a list comes first, as in REPORTS... TAPE.
        usage = " ".join(ctx.command.collect_usage_pieces(ctx))
        cause = f"an argument is missing; the command takes {usage}"
    flags = {flag for each in ctx.command.params for flag in each.opts} if ctx else set()
    unknown = error.option_name if isinstance(error, click.NoSuchOption) else ""
    if unknown in ("--date", "--time") and (ours := flags & {"--date", "--time"}):
        cause = f"No such option '{unknown}'. This command calls it {ours.pop()}"
    if unknown[1:].isdigit() and "--at" in flags:
        cause += " Write a place with a comma and no space, as in --at 38,-80"
    if "--archive" in flags and "extra argument" in cause:
        cause += "; put --archive before each gridded file, or give it a folder"
    return f"{cause} (see `{typed} --help`)"


def _refuse(message: str) -> int:
    say(message)
    return 2
