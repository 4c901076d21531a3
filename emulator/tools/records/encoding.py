"""The way back from `decode`'s JSON, and from any printout to a teletype tape."""

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from emulator.commands import registry
from emulator.commands.teletype import as_tape
from emulator.runs.output import Output
from emulator.tools.records.decoding import FOLLOWING, TAPE, context_for, decode_messages
from formats import limits
from formats.errors import InputError, counted, gathering, invocation, option, warn
from formats.files import File
from formats.memory import HeldBytes
from formats.modern.text import decoded, read_lines
from formats.period import baudot, besk_tape
from formats.period.catalogue import ENCODABLE, FORMATS, Format, format_of
from formats.period.circuit import typed_messages
from formats.period.rows import BAD_VALUE_ERRORS, by_number, cause_of, whole_record
from formats.period.tape_reader import start_of
from formats.streams import is_stream
from formats.writing import OutputKind

PROGRAM_TAPE = "besk_machine_tape"
_ROUNDING = {"_deg": 5, "_ms": 0.26, "_c": 0.5, "_m": 0.5, "_hpa": 0.2, "lat": 0.005, "lon": 0.005}


@frozen(repr=False)
class Encoded(Output):
    format: str
    data: bytes
    out: Path | None

    def contents(self) -> Mapping[str, Any]:
        return {"format": self.format, "bytes": len(self.data)}

    def lines(self) -> Iterator[str]:
        name = "BESK program tape" if self.format == PROGRAM_TAPE else self.format.replace("_", " ")
        words = f"{name}, {len(self.data)} bytes"
        if self.out is None:
            yield words
        elif not is_stream(self.out):  # which may be standard output itself
            yield f"{self.out}: {words}"


def _has_own_code(file: File | Path) -> InputError:
    cause = f"BESK's tapes have a code of their own, so leave out {option('code')}"
    return InputError(cause, file=file)


def encode_program(source: File | Path, code: str | None) -> tuple[str, bytes]:
    """Return the format and the tape of BESK's order code, from a file or a folder."""
    if code:
        raise _has_own_code(source)
    return PROGRAM_TAPE, registry.programs()["besk"].lookup("program_tape")(source)


def encode_file(file: File, code: str | None) -> tuple[str, bytes]:
    """Return the record's format and its bytes. With a `code`, a message is put on tape."""
    if baudot.is_tape(start_of(file)) or besk_tape.is_tape(start_of(file)):
        raise InputError(
            "is a tape already",
            file=file,
            advice=f"to change it, edit and encode the output of {invocation('decode --json')}",
        )
    if file.name.lower().endswith(".besk"):
        return encode_program(file, code)
    opens_as_json = decoded(file.head()).lstrip().startswith(("{", "["))
    if not opens_as_json and not file.name.lower().endswith(".json"):
        printout = "\n".join(read_lines(file))
        _check_size(len("".join(printout.split())), file)  # spares a huge text the slow punching
        return TAPE, _tape_of(printout, code or "weather", file)
    found = _loaded(file)
    kind = _format_named(found, file)
    try:
        if code and kind.name == TAPE:
            for about in (found, *found.get(FOLLOWING, ())):
                about["code"] = code
        record = _encode_messages(found)
    except (InputError, *BAD_VALUE_ERRORS) as error:
        raise InputError(f"cannot be encoded: {cause_of(error)}", file=file) from None
    _check_size(len(record), file)
    _read_back(file, kind, found, record)
    if code and kind.name != TAPE:
        if besk_tape.is_tape(record):
            raise _has_own_code(file)
        return TAPE, _tape_of(record.decode(), code, file)
    return kind.name, record


def _tape_of(printout: str, code: str, file: File) -> bytes:
    tape = as_tape(printout, code, str(file))
    _check_size(len(tape), file)
    return tape


def _check_size(size: int, file: File) -> None:
    if size > limits.PERIOD_RECORD_BYTES:
        raise InputError(
            f"would make a record of over {limits.PERIOD_RECORD_BYTES // limits.MEGABYTE} MB, "
            f"which is more than {invocation('decode')} reads",
            file=file,
            advice="encode it in parts",
        )


def _format_named(found: Mapping[str, Any], file: File) -> Format:
    name = str(found.get("format"))
    if "records" not in found or all(name != kind.name for kind in FORMATS):
        raise InputError(
            f"is not what {invocation('decode --json')} writes: it names no format with records",
            file=file,
        )
    if name == "bank":
        raise InputError(
            "lists a bank, and does not hold its values",
            file=file,
            advice=f"make a bank with {invocation('fnwc bank')}",
        )
    if found.get("kind") == "program":
        advice = f"save what {invocation('decode')} prints as a .besk file, and encode that"
        raise InputError("lists a BESK program", file=file, advice=advice)
    if name not in ENCODABLE:
        raise InputError(f"lists a {name}, which only a run can make", file=file)
    return ENCODABLE[name]


def _encode_messages(found: Mapping[str, Any]) -> bytes:
    context, messages = context_for(None), []
    by_message = (
        by_number(found["records"], "message") if FOLLOWING in found else {1: found["records"]}
    )
    for number, about in enumerate([found, *found.get(FOLLOWING, ())], 1):
        if about["format"] not in ENCODABLE:
            raise ValueError(f"message {number} is of no format that can be encoded")
        module = ENCODABLE[about["format"]].module
        messages.append(module.encode({**about, "records": by_message[number]}, context))
    return b"".join(messages)


def _loaded(file: File) -> dict[str, Any]:
    try:
        found = json.loads(decoded(file.read()))
    except (ValueError, RecursionError) as error:
        raise InputError(f"not JSON: {str(error)[:100]}", file=file) from None
    return found if isinstance(found, dict) else {}


def _read_back(file: File, kind: Format, found: Mapping[str, Any], record: bytes) -> None:
    """Refuse a record that would not decode, and warn of one whose values would change."""
    made = HeldBytes(file.path, label=f"{file}: what it would encode to", content=record)
    with gathering() as doubts:
        again = decode_messages(made, kind, found.get("code", "weather")).summary
    if len(again["records"]) != len(found["records"]):
        raise InputError(doubts[0] if doubts else f"{file}: some of its records would be lost")
    for doubt in doubts:
        warn(doubt)
    if changes := list(_changes(found["records"], again["records"])):
        warn(f"{file}: {changes[0]}; {counted(len(changes), 'such value')} in all")


def _changes(given: list[Any], made: list[Any]) -> Iterator[str]:
    for number, (record, result) in enumerate(zip(given, made, strict=True), 1):
        for key, value in record.items():
            if key not in result:
                yield f"record {number}: {key} is not part of the record, and is left out"
            elif key not in ("text", "place") and not _is_near(key, value, result[key]):
                yield f"record {number}: {key} is {value!r}, and will read as {result[key]!r}"


def _is_near(key: str, given: Any, made: Any) -> bool:
    if isinstance(given, list) and isinstance(made, list) and len(given) == len(made):
        return all(_is_near(key, *pair) for pair in zip(given, made, strict=True))
    if isinstance(given, int | float) and isinstance(made, int | float):
        rounding = next((size for ending, size in _ROUNDING.items() if key.endswith(ending)), 5e-5)
        return math.isclose(given, made, abs_tol=rounding + 1e-9)
    return bool(given == made)


def _kinds_in(file: File) -> set[tuple[str, str | None]]:
    """Return the format of each record in the file, with the kind of a BESK tape."""
    kind = format_of(file)
    if kind is None or kind.name not in (*ENCODABLE, PROGRAM_TAPE):
        return set()
    try:
        if kind.module is besk_tape:
            tapes = besk_tape.read_tapes(whole_record(file), str(file))
            return {(kind.name, tape.label.kind) for tape, _ in tapes}
        with gathering():
            found = decode_messages(file, kind, "weather" if kind.name == TAPE else None).summary
        if kind.split is typed_messages and not whole_record(file).isupper():
            return set()  # the user's notes below a message would parse as its remarks
    except InputError:
        return set()
    return {(about["format"], about.get("kind")) for about in (found, *found.get(FOLLOWING, ()))}


def record_like(record: bytes) -> OutputKind:
    """Return the kind of this record, which replaces only a file that parses as the same."""

    def is_ours(path: Path) -> bool:
        kinds = _kinds_in(File(path))
        if not kinds or ("airways", None) in kinds:  # airways text may be the user's observations
            return False
        return kinds == _kinds_in(HeldBytes.called(path.name, record))

    return OutputKind("an earlier record of this kind", is_ours)
