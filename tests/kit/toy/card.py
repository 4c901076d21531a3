"""A sixth program in one folder: tomorrow's 500 mb height at a place is today's, plus a drift."""

from emulator.kit.card import Paper, Program, Use


class Toy(Program):
    name = "toy"
    title = "Persistence"
    headline = "tomorrow as today"
    paper = Paper(("Nobody, A.",), 1900, "On Persistence", "Unpublished")

    def commands(self):
        from emulator.toy.cli import group

        return group

    def constants(self):
        from emulator.toy.api import Constants

        return Constants()

    def uses_of_grids(self, archive):
        return [Use("toy, anywhere")]


CARD = Toy()
