import contextlib
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.besk.constants import Constants
from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.decoding import decode
from emulator.besk.machine.mnemonics import CODES, disassemble, highest_address
from emulator.besk.machine.program import analysis_program
from formats.period import besk_program
from formats.period.besk_orders import Order, Row
from formats.period.besk_program import Block, Program
from oldcast import InputError, besk, formats
from tests.reaching import reached, reaches

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs" / "programming.md").read_text(encoding="utf-8")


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
        ("load.whole 4", "there is no order called 'load.whole'; load cannot end in .whole"),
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


def run(source):
    machine = besk.Machine()
    machine.start_from_tape(besk.assemble(source).tape)
    assert machine.run(10_000) == "stop"
    return machine


@pytest.mark.parametrize("between", [" ", "\n", "\n; a remark\n\nx = 1\n", "\nalso:\n"])
@pytest.mark.parametrize("before", ["", "to_mr\n"])
def test_a_label_names_the_next_word_whatever_lies_between(before, between):
    assert run(f"{before}load quarter\nstop\nquarter:{between}word 0.25").ar == 2**37


def test_a_last_label_lies_beyond_the_constants():
    assert besk.assemble("load =0.5\njump 12\nfree:").address("free") == 0x010


@pytest.mark.parametrize("name", ["in", "pass", "True", "None", "term_0", "start", "e5", "höjd"])
def test_any_name_will_do(name):
    assert run(f"load {name} + 0\nstop\n{name}: word #7").ar == 7


def test_a_chain_of_forward_names_is_no_circle():
    chain = "".join(f"n{number} = n{number + 1} + 1\n" for number in range(1500))
    assert run(f"load #n0\nstop\n{chain}n1500 = 0").ar == 1500


def test_a_decimal_is_read_exactly():
    assert run("load #(1.00000000000000000001 - 1) * 1e+20\nstop").ar == 1


def test_only_a_new_line_ends_a_comment():
    assert run("load #1 ; \f add #1 ; \x85 add #1\r\nadd #4\rstop").ar == 5


@pytest.mark.parametrize(
    ("source", "line", "cause"),
    [
        ("stop\norigin 0x100\nword\norigin 0x100\nword", 5, "line 3 and line 5 both fill 100"),
        ("stop\norigin 0x100\nword\norigin 0xFE\nword\nword", 6, "line 3 and line 6 both fill"),
        ("stop\nx = y\ny = x", 2, "depends on itself, in the circle of x, y"),
        ("stop\nx = x", 2, "depends on itself"),
        ("stop\norigin here\nhere: word", 2, "depends on itself"),
        ("load 1#2\nto_mr 55", 1, "cannot read"),
        ("load 12\nto_mr 55", 2, "takes nothing"),
        ("type_digit 5", 1, "takes nothing"),
        ("load", 1, "needs a value"),
        ("load =1/2\nadd =3/2\nadd =1/4\nstop", 2, "scale it"),
        ("x = ((((0.5^80)^80)^80)^80)^80\nstop", 1, "over 200 digits"),
        ("a = 9^80\nb = a * a\nc = b * b\nstop", 3, "over 200 digits"),
        ("word 1.0e999999999", 1, "cannot read"),
        ("load 0x410", 1, "from 0 to 1023"),
        ("load 1e2", 1, "hexadecimal"),
        ("load 010", 1, "hexadecimal"),
        ("shift_left 64", 1, "from 0 to 63"),
        ("type_sign 16", 1, "from 0 to 15"),
        ("from_drum 0x3C2", 1, "from 0 to 960"),
        ("load 0x101", 1, "would stop BESK"),
        ("store =0", 1, "cannot take a constant"),
        ("shift_left #3", 1, "cannot take a constant"),
        ("jump_plus.clear 12", 1, "no order called"),
        ("read_row.half 12", 1, "no order called"),
        ("stop\nword = 0.5", 2, "leave out the ="),
        ("stop\nstart 12\nstart 12", 3, "already said"),
        ("stop\nstart 0x200", 2, "start must be a place in the store"),
        ("stop\nstart a\noverlay o, 12\na: stop", 2, "start must be a place in the store"),
        ("stop\noverlay 0x200", 2, "overlay NAME, ADDRESS"),
        ("stop\noverlay a, 0x200\noverlay b, 0x200\nstop", 2, "empty"),
        ("origin 0x3FE\nload #1\nstop 1", 2, "store of 512 words is full"),
        pytest.param("".join(f"overlay o{n}, 12\nword\n" for n in range(257)), 513, "drum is full"),
        pytest.param("".join(f"add #{n}\n" for n in range(40_000)), 20_001, "20,000 lines"),
        pytest.param("stop\n;" + "x" * 2**20, 2, "1 MB"),
        pytest.param("half 1+1+1\n" * 6000, 5001, "10,000 signs"),
        pytest.param("load " + "1" * 5000, 1, "200 characters"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_wrong_program_is_refused_at_its_line(source, line, cause):
    with pytest.raises(InputError, match=f"^source, line {line}: .*{cause}"):
        besk.assemble(source)


@pytest.mark.parametrize(
    "arguments", [(None,), (b"stop",), ({"a": 1},), ("stop", [1]), ("stop", {"x": float("nan")})]
)
def test_assemble_checks_its_arguments(arguments):
    with pytest.raises(InputError, match=r"`(source|given)` takes"):
        besk.assemble(*arguments)


WORDS = ["load", "store", "jump", "word", "half", "call", "stop", "to_mr", "odd", "literals", "x:"]
TERMS = ["x", "in", "first", "0", "12", "0x3FF", "0.5", "9^80", "1e9", *"=#@+-*/^(),; "]
statements = st.builds(
    "{} {}".format,
    st.sampled_from([*WORDS, "x =", "origin", "overlay", "start"]),
    st.lists(st.sampled_from(TERMS), max_size=4).map("".join),
)


@reaches("program", "refused")
@settings(max_examples=300, deadline=1000)
@given(st.lists(statements | st.text(), max_size=5).map("\n".join))
def test_any_text_gives_a_program_or_one_line(text):
    source = f"first: stop\n{text}"
    try:
        program, refusal = besk.assemble(source).program, ""
    except InputError as error:
        refusal = str(error)
    reached("refused" if refusal else "program")
    if refusal:
        assert len(refusal.splitlines()) == 1
        number = int(re.match(r"source, line (\d+): ", refusal)[1])
        assert re.split("\r\n|\r|\n", source)[number - 1].partition(";")[0].strip()
        assert number > 1
    else:
        assert undone(program)


@reaches("refused")
@settings(max_examples=200, deadline=1000)
@given(statements | st.text(st.characters(exclude_characters="\r\n")), st.integers(1, 4))
def test_one_stray_line_in_a_sound_program_is_the_one_named(stray, place):
    lines = ["first: load =0.25", "add #3", "store last", "last: word"]
    lines.insert(place, stray)
    try:
        besk.assemble("\n".join(lines))
    except InputError as error:
        reached("refused")
        named = str(error).partition(":")[0]
    else:
        return
    assert named == f"source, line {place + 1}" or stray.startswith("origin")


def test_a_released_tape_is_undone():
    tape = (
        ROOT / "tests/samples/release-1.2.0/runs/besk-machine/machine/program.tape"
    ).read_bytes()
    assert undone(besk_program.parse(tape, "tape"))


def test_the_manuals_programs_do_what_it_says():
    seventh, table = re.findall("```besk\n(.*?)```", PAGE, re.S)
    assert run(seventh).typed == "1428571428"
    assert run(table).ar == 3 * 2**37


def test_the_manual_has_every_order_with_its_code_and_time():
    rows = re.findall(r"^\| `(\w+)( a)?` \| (\w\w) \|.*\| (\d+) \|$", PAGE, re.M)
    assert {name: int(code, 16) for name, _, code, _ in rows} == CODES
    for name, address, _, microseconds in rows:
        assert bool(address) == bool(highest_address(CODES[name]))
        assert decode(CODES[name]).microseconds == int(microseconds)


@pytest.mark.parametrize(("code", "halts"), [(0x54, True), (0xD4, True), (0x74, False)])
def test_order_54_halts_and_74_reads_a_row(code, halts):
    machine = besk.Machine(kr=0x200, tape=b"\3")
    machine.store[0x100] = (0x10000 + code) << 20
    with pytest.raises(InputError, match="no order") if halts else contextlib.nullcontext():
        machine.step()
    assert machine.ar == (0 if halts else 3)


@pytest.mark.parametrize(
    ("codec", "record", "name"),
    [
        (formats.besk_order, Order("1", False, False, False, 0), "address"),
        (formats.besk_order, Order(1.5, False, False, False, 0), "address"),
        (formats.besk_order, Order(0, 2, False, False, 0), "prints"),
        (formats.besk_order, Order(0, False, False, False, 32), "operation"),
        (formats.besk_rows, (Row(True, 16),), "value"),
        (formats.besk_rows, (5,), "Row"),
        (formats.besk_program, Program((), 0x400), "start"),
        (formats.besk_program, Program((Block(0x3FE, (1, 2)),), 12), "address"),
        (formats.besk_program, Program((Block(13, (1,)),), 12), "even"),
        (formats.besk_program, Program((Block(12, (2**40,)),), 12), "words"),
        (formats.besk_program, Program((Block(12, (1,) * 33, 510),), 12), "channel"),
    ],
)
def test_a_codec_refuses_what_the_machine_would_misread(codec, record, name):
    with pytest.raises(InputError, match=name):
        codec.build(record)


def test_encode_punches_a_file_or_a_folder_and_replaces_only_a_programs_tape(oldcast, tmp_path):
    folder, tape = tmp_path / "mine", tmp_path / "a.tape"
    folder.mkdir()
    (folder / "notes.txt").write_text("not source")
    (folder / "1.besk").write_text("load #1\n")
    (folder / "2.besk").write_text("add #2\nstop\n")
    for source, text in [(folder / "2.besk", "add #2\nstop"), (folder, "load #1\nadd #2\nstop")]:
        assert ": BESK program tape, " in oldcast.text("encode", source, tape)
        assert tape.read_bytes() == besk.assemble(text).tape
    (tmp_path / "a.json").write_text(oldcast.text("decode", tape, "--json"))
    assert "as a .besk file" in oldcast.refusal("encode", tmp_path / "a.json", tape)
    assert oldcast("encode", folder, folder / "1.besk").status == 2
    assert oldcast("encode", folder, tape, "--code", "ita2").status == 2
    (folder / "2.besk").write_text("add #2\nstpo\n")
    refused = oldcast("encode", folder, tape)
    assert refused.status == 2
    assert "2.besk, line 2: there is no order" in refused.err
    assert tape.read_bytes() == besk.assemble(text).tape


def test_an_order_with_no_address_may_be_given_zero():
    assert words_of("quotient 0x000\nfrom_mr 0") == ["0001300001"]


def test_a_disassembly_by_1_2_0_makes_its_tape_but_an_edit_is_checked():
    source = (ROOT / "tests/samples/disassembly-1.2.0.besk").read_text()
    tape = ROOT / "tests/samples/release-1.2.0/runs/besk-machine/machine/program.tape"
    assert assemble(source).tape == tape.read_bytes()
    with pytest.raises(InputError, match="must be a whole number"):
        assemble(source.replace("0xBE5", "0xBE7", 1))
