"""An operation's inputs are recorded by their paths alone, since they are expected to grow."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from attrs import evolve

from emulator.core.provenance import Journal
from emulator.runs.input_files import InputFile, by_option
from emulator.runs.operating.ledger import OWN_FILE
from emulator.runs.record import InputWords, RunRecord
from formats.files import File
from formats.memory import HeldBytes, HeldGrids
from formats.netcdf_writing import writing_netcdf


class Copy(NamedTuple):
    original: File
    place: Path


Copies = Mapping[Path, Copy]  # of each thing that is in memory, by its own location


def places_for_memory(inputs: Sequence[InputFile], folder: Path) -> Copies:
    copies = {}
    for option, files in by_option(inputs).items():
        in_memory = [file.in_memory for file in files if file.in_memory]
        for number, file in enumerate(in_memory, 1):
            name = "grids.nc" if isinstance(file, HeldGrids) else file.name
            place = Path(folder, "inputs", option, str(number), name).absolute()
            copies[file.location] = Copy(file, place)
    return copies


def copy_memory(copies: Copies) -> None:
    for file, place in copies.values():
        with OWN_FILE.replacing(place) as draft:
            if isinstance(file, HeldGrids):
                with writing_netcdf(draft):
                    file.dataset.to_netcdf(draft, engine="netcdf4")
            elif isinstance(file, HeldBytes):
                draft.write_bytes(file.content)


def by_path(record: RunRecord, copies: Copies) -> RunRecord:
    """Return the record with its inputs as they were typed. Only a turn's own stay in memory."""
    given = by_option(record.inputs)
    words, inputs = list(record.words), []
    for place, word in enumerate(words):
        if not isinstance(word, InputWords):
            continue
        in_memory = [file for file in given.get(word.option, []) if file.in_memory]
        copied = [str(copies[file.location].place) for file in in_memory if file.location in copies]
        words[place] = word._replace(typed=[*word.typed, *copied])
        for path in (*word.typed, *copied):
            inputs.append(InputFile(word.option, str(Path(path).expanduser().absolute())))
        inputs += [file for file in in_memory if file.location not in copies]
    return evolve(record, words=words, inputs=inputs)


def record_of_turn(record: RunRecord, opening: Journal, copies: Copies) -> RunRecord:
    """Return a turn's record. `opening` noted what the operation read at its start."""
    simulated = opening.simulated | record.journal.simulated
    recorded = by_path(record, copies)
    for option, files in by_option(record.inputs).items():
        if marks := [simulated[file.location] for file in files if file.location in simulated]:
            for file in recorded.inputs:
                if file.option == option and not file.in_memory:
                    simulated[file.location] = any(marks)
    return evolve(recorded, journal=Journal(simulated=simulated))
