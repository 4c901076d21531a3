from emulator.toy import api
from emulator.toy.card import CARD

from emulator.kit import options
from emulator.kit.commands import Job
from emulator.kit.explain import program_group

group = program_group(CARD)


@group.command(cls=Job)
@options.archive
def run(**given):
    return api.run(**given)
