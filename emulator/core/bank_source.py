"""A data bank, seen as one more gridded file."""

import numpy as np
from attrs import frozen

from emulator.core.polar import NAVY_GRID
from formats.arrays import Floats, Ints
from formats.errors import invocation, warn
from formats.files import File
from formats.modern.gridded.source import Contents
from formats.modern.gridded.survey import Survey
from formats.period.bank import FIELDS, Bank, open_bank


@frozen(eq=False)
class BankSource:
    contents: Contents
    bank: Bank

    def read(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        return self.bank.read(self.contents.quantity, indexes)[:, rows, columns]


def survey_bank(file: File) -> Survey:
    bank = open_bank(file.on_disk().resolve(), str(file))
    if (undated := np.isnat(bank.times)).any():
        raise bank.damage(int(undated.argmax()))
    if bank.torn_bytes:
        warn(
            f"{file}: its last record is unfinished, and is left out; "
            f"{invocation('fnwc bank')} finishes it"
        )
    fields = (
        Contents(
            file, quantity, *NAVY_GRID.lat_lon, bank.times, bank.simulated, covered=bank.covered
        )
        for quantity in FIELDS
    )
    return Survey([BankSource(contents, bank) for contents in fields if bank.times.size])
