"""Finding the codec of a period record, among those of all the programs."""

from emulator.commands import registry
from emulator.runs.decoding import Codec
from formats.files import File
from formats.period.tape_reader import start_of


def all_codecs() -> dict[str, Codec]:
    return {codec.format: codec for card in registry.programs().values() for codec in card.codecs()}


def codec_of(file: File) -> Codec | None:
    head = start_of(file)
    return next((codec for codec in all_codecs().values() if codec.recognises(head)), None)
