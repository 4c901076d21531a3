"""The file in which a whole machine is saved: JSON, with a check. docs/formats.md describes it."""

import json
import zlib
from fractions import Fraction
from pathlib import Path
from typing import Any

from attrs import asdict

from emulator.besk.machine.computer import CheckPrint, Machine
from emulator.besk.machine.controller import Controller, Place
from emulator.besk.machine.sources import Line
from formats import limits
from formats.errors import InputError
from formats.files import File
from formats.writing import OutputKind, first_bytes

FORMAT, VERSION = "oldcast saved machine", 1
_OPENING = f'{{"format": "{FORMAT}"'.encode()
_MOST_BYTES = 64 * limits.MEGABYTE
_KIND = OutputKind("a saved machine", lambda path: first_bytes(path, len(_OPENING)) == _OPENING)
_ROWS = ("tape", "paper", "punched")
_PLACES = ("labels", "breaks", "watches")


def _check(state: Any) -> int:
    return zlib.crc32(json.dumps(state, sort_keys=True).encode())


def save(controller: Controller, path: Path) -> None:
    machine = asdict(controller.machine, recurse=False)
    machine |= {name: machine[name].hex() for name in _ROWS}
    machine["channels_written"] = sorted(machine["channels_written"])
    state = {name: getattr(controller, name) for name in (*_PLACES, "stops", "speed", "waited_at")}
    state |= {
        "names": {name: value.as_integer_ratio() for name, value in controller.names.items()},
        "lines": list(controller.lines.items()),
        "machine": machine,
    }
    text = json.dumps(
        {"format": FORMAT, "version": VERSION, "check": _check(state), "state": state}
    )
    if len(text) >= _MOST_BYTES:
        raise InputError("the machine has output too much to be saved", file=path)
    with _KIND.open(path) as stream:
        stream.write(text.encode() + b"\n")


def restore(path: Path) -> Controller:
    content = File(path).read(_MOST_BYTES)
    if FORMAT.encode() not in content[:100]:
        raise InputError("is not a saved machine", file=path)
    try:
        saved = json.loads(content)
        if saved["version"] > VERSION:
            raise InputError("was saved by a later release", advice="upgrade oldcast")
        if saved["check"] != _check(saved["state"]):
            raise InputError("the saved machine is damaged: it fails its check")
        return _controller(saved["state"])
    except InputError as error:
        raise InputError(error.cause, file=path, advice=error.advice) from None
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise InputError("the saved machine is cut short or damaged", file=path) from None


def _controller(state: dict[str, Any]) -> Controller:
    machine = state["machine"]
    machine |= {name: bytearray.fromhex(machine[name]) for name in _ROWS}
    machine["tape"] = bytes(machine["tape"])
    machine["channels_written"] = set(machine["channels_written"])
    machine["check_prints"] = [CheckPrint(*noted) for noted in machine["check_prints"]]
    labels, breaks, watches = (
        {name: Place(*place) for name, place in state[kind].items()} for kind in _PLACES
    )
    controller = Controller(
        machine=Machine(**machine),
        names={name: Fraction(*ratio) for name, ratio in state["names"].items()},
        labels=labels,
        lines={Place(*place): Line(*line) for place, line in state["lines"]},
        stops=dict(state["stops"]),
        breaks=breaks,
        watches=watches,
        waited_at=state["waited_at"] and tuple(state["waited_at"]),
    )
    controller.throttle(state["speed"])
    return controller
