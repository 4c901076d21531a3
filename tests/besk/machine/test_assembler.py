import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.besk.constants import Constants
from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.mnemonics import disassemble
from emulator.besk.machine.program import analysis_program
from formats.period import besk_program
from formats.period.besk_program import Block, Program
from oldcast import InputError, besk


def words_of(source):
    (block,) = assemble({"a": source}).program.blocks
    return [f"{word:010X}" for word in block.words]


def test_orders_labels_and_constants():
    source = """
        half_of = 1/2^1
                origin 0x100
        top:    load =half_of       ; a literal, which goes to the end
                add.half last + 1
                stop
                jump top
                word -0.75
                word #10
        last:   word @top
    """
    expected = "10A7010910 1032C1000C A000000000 000000000A 1000010000 4000000000"
    assert words_of(source) == expected.split()


def test_a_tape_loads_itself_and_puts_an_overlay_on_the_drum():
    source = """
                load_mr @later
                from_drum 0x200
                call double
                stop 1
                overlay first, 0x200
                word #1
                overlay later, 0x200
        double: add 0
                set_address back
                load #21
                shift_left 1
        back:   return
    """
    machine = besk.Machine()
    machine.start_from_tape(besk_program.build(assemble({"a": source}).program))
    assert (machine.run(), machine.ar, machine.channels_written) == ("stop", 42, {0, 1})


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("lod 5", "there is no order called 'lod'"),
        ("load.whole 4", "there is no order called"),
        ("load nowhere", "nowhere is not defined"),
        ("load 1A0", "hexadecimal is written as 0x1A0"),
        ("load 1/0", "divides by zero"),
        ("load 2.5", "must be a whole number"),
        ("word 1", "does not lie between -1 and 1"),
        ("word 9^9^9", "a power is a whole number"),
        ("first: load 0", "already in use"),
        ("stop 0x100", "needs an odd address"),
        ("origin 0x101", "even address"),
    ],
)
def test_an_error_names_its_line(line, cause):
    with pytest.raises(InputError, match=f"^mine.besk, line 2: .*{cause}"):
        assemble({"mine.besk": f"first: load 0\n{line}\nstop"})


def test_the_store_holds_512_words():
    assert len(words_of("load 0\n" * 2 * 506)) == 506
    with pytest.raises(InputError, match="line 1013: the store of 512 words is full"):
        words_of("load 0\n" * 1013)


def undone(program):
    tape = besk_program.build(program)
    source = "\n".join(disassemble(besk_program.parse(tape, "tape")))
    return besk_program.build(assemble({"again": source}).program) == tape


@given(st.lists(st.integers(0, 2**40 - 1), min_size=1, max_size=40))
def test_the_disassembler_undoes_any_words(words):
    assert undone(Program((Block(0x100, tuple(words), 0), Block(0x20, tuple(words))), 0x21))


def test_the_analysis_is_undone_and_its_overlays_fit_their_places():
    assembly = analysis_program("atlantic", Constants(), 1)
    assert undone(assembly.program)
    for block in assembly.program.blocks[:-1]:
        end = "line_5" if block.address == assembly.address("line_1") else "line_1"
        assert block.address + 2 * len(block.words) <= assembly.address(end)
        assert block.channel + len(block.words) / 16 <= assembly.address("densities")
    assert assembly.address("own_y") + 64 <= assembly.address("line_1")
    assert assembly.address("weight_line") + 64 <= assembly.address("line_1")


@given(st.data())
def test_any_wrong_digit_spoils_a_programs_tape(data):
    tape = bytearray(besk_program.build(assemble({"a": "load =0.5\nstop 1"}).program))
    place = data.draw(st.sampled_from([place for place, row in enumerate(tape) if row >= 16]))
    tape[place] ^= data.draw(st.integers(1, 15))
    with pytest.raises(InputError):
        besk_program.parse(bytes(tape), "tape")
