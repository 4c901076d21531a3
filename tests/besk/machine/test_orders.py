"""The orders, against the specification's vectors and against exact fractions."""

import csv
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.period.besk_machine_tapes import as_rows
from oldcast import InputError, besk
from tests.reaching import reached, reaches

BIT = Fraction(1, 2**39)
words = st.one_of(st.integers(0, 2**40 - 1), st.sampled_from([0, 1, 2**39 - 1, 2**39, 2**40 - 1]))


def value(word):
    return word * BIT - (2 if word >> 39 else 0)


def after(*orders, w=0, **registers):
    """The machine after obeying some orders from 200. The word w is at 100."""
    machine = besk.Machine(kr=0x200, **registers)
    machine.store[0x80] = w
    for place, order in enumerate(orders):
        machine.store[0x100 + place // 2] |= order << (0 if place % 2 else 20)
    for _ in orders:
        machine.step()
    return machine


def test_every_settled_result_of_the_vectors(data):
    with (data.parent / "besk" / "order-vectors.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) > 500
    for row in rows:
        order = int(row["order"], 16)
        machine = besk.Machine(**{name: int(row[name], 16) for name in ("ar", "mr", "spill")})
        place = (order >> 9) % 512
        own = 510 if abs(place - 510) > 1 else 300  # out of the operand's way
        machine.store[place], machine.store[own] = int(row["word"], 16), order << 20
        machine.kr = 2 * own
        why = machine.step()
        found = {
            "ar_after": machine.ar,
            "mr_after": machine.mr,
            "spill_after": machine.spill,
            "word_after": machine.store[place],
            "jumped": machine.kr != 2 * own + 1,
            "stopped": why == "stop",
        }
        settled = {name: int(row[name], 16) for name in found if row[name]}
        assert {name: found[name] for name in settled} == settled, row


@reaches("spills", "fits")
@given(words, words, st.sampled_from([0x30, 0x2B, 0x2D, 0x2F]))
def test_a_sum_is_exact_or_spills(ar, w, code):
    term = {0x30: value(w), 0x2B: -value(w), 0x2D: abs(value(w)), 0x2F: -abs(value(w))}[code]
    exact, machine = value(ar) + term, after(0x10000 + code, ar=ar, w=w)
    reached("spills" if machine.spill else "fits")
    assert machine.spill == (not -1 <= exact < 1)
    assert (value(machine.ar) - exact) % 2 == 0


@given(words, words, words)
def test_a_long_product_is_exact_and_a_short_one_is_rounded(ar, mr, w):
    long = after(0x10022, ar=ar, mr=mr, w=w)
    exact = value(w) * value(mr)
    assert (value(long.ar) + value(long.mr) * BIT - exact - value(ar) * BIT) % 2 == 0
    error = (value(after(0x10063, ar=ar, mr=mr, w=w).ar) - exact + 1) % 2 - 1
    assert -BIT / 2 < error <= BIT / 2


@reaches("divides", "halts")
@given(words, words)
def test_a_quotient_is_odd_and_within_a_bit(ar, w):
    if abs(value(ar)) >= abs(value(w)):
        reached("halts")
        with pytest.raises(InputError, match="halted at 200: overflow"):
            after(0x10032, ar=ar, w=w)
        return
    reached("divides")
    remainder, quotient = after(0x10032, ar=ar, w=w).ar, after(0x10032, 0x13, ar=ar, w=w).ar
    assert quotient % 2 == 1
    assert abs(value(quotient) - value(ar) / value(w)) <= BIT
    assert value(quotient) * value(w) + value(remainder) * BIT == value(ar)


@given(words, st.integers(1, 39))
def test_a_shift_halves_or_doubles(ar, places):
    assert 0 <= value(ar) / 2**places - value(after(places << 8 | 0x04, ar=ar).ar) < BIT
    assert (value(after(places << 8 | 0x05, ar=ar).ar) - value(ar) * 2**places) % 2 == 0
    assert after(0x00104, 0x00145, ar=ar).ar == ar  # by way of bit 40


def test_the_clock():
    # Add 56, multiply 364, from MR 350, a shift of 10 places 84 + 70, a channel 56 + 30,000.
    assert after(0x10030, 0x10063, 0x00001, 0x00A04, 0x1003B).microseconds == 30_980


def test_the_reader_skips_signs_and_waits_at_the_end():
    machine = after(tape=bytes([0, 1, 0x1A, 0, 0x03]) + as_rows([bytes(range(6, 16))]))
    machine.store[0x100:0x102] = 0x1007910274, 0x1043910639
    assert machine.run() == "end of tape"
    assert machine.store[0x80:0x83] == [0xA, 0x03, 0x6789ABCDEF]
    assert (machine.kr, machine.microseconds) == (0x203, 3 * 56 + 23 * 2500)
    machine.attach(as_rows([bytes([1] * 10)]))
    machine.step()
    assert machine.store[0x83] == 0x1111111111


def test_the_switch_chooses_typewriter_or_punch():
    typing = after(0x0041D, 0x0001C, 0x0011D, ar=0x7B)
    assert (typing.typed, typing.punched) == ("-B\n", b"")
    assert typing.seconds == pytest.approx(3 / 12, abs=0.001)
    punching = after(0x0041D, 0x0001C, ar=0x7B, punching=True)
    assert (punching.typed, punching.punched) == ("", bytes([0x04, 0x1B]))


def test_a_channel_goes_to_the_drum_and_back():
    machine = after(0x1003F, 0x3003B, w=77, mr=0x1FE00)
    assert machine.drum[255][0] == machine.store[0x180] == 77
    assert machine.mr == 0x1FE00


@pytest.mark.parametrize(
    ("order", "mr", "cause"),
    [(0x16, 0, "no order 16"), (0x14, 0, "no order 14"), (0x1003B, 0x20000, "no channel 200")],
)
def test_what_halts(order, mr, cause):
    with pytest.raises(InputError, match=cause):
        after(order, mr=mr)


def test_a_program_that_never_stops_meets_a_limit():
    with pytest.raises(InputError, match="has not stopped after 1,000 orders"):
        after(0x2000C).run(1000)


def test_a_channel_goes_round_the_end_of_the_store():
    machine = besk.Machine(kr=0x200, mr=0x200)
    machine.store[0x100] = 0x3FC3F3FE3B  # to the drum from word 510, and back to word 511
    machine.store[510:], machine.store[:30] = [100, 101], range(102, 132)
    machine.step(), machine.step()
    assert machine.drum[1] == machine.store[511:] + machine.store[:31] == list(range(100, 132))
    assert machine.fetched_from[510:] + machine.fetched_from[:32] == [None, *range(32, 64), None]
    assert (machine.ar, len(machine.store), len(machine.fetched_from)) == (131, 512, 512)


def test_an_order_that_was_obeyed_and_then_changed_is_obeyed_as_changed():
    machine = besk.Machine()
    machine.store[0x80:0x83] = 5, 7, 9
    machine.store[0x100] = 0x2014610070  # raise the address of the load beside it
    for order, loaded in ((None, 7), (None, 9), (0x201460FE70, 5)):
        machine.kr, machine.store[0x100] = 0x200, order or machine.store[0x100]
        machine.step(), machine.step()
        assert machine.ar == loaded
