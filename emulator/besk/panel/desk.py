"""The engineer's keys, which change the registers and the store, and the registers' lamps."""

from attrs import define, field

from emulator.besk.machine.computer import Machine
from emulator.besk.machine.hardware import LAST_ADDRESS, WORD
from formats.errors import InputError
from formats.period.besk_orders import LEFT_HALF, RIGHT_HALF, half_word

HAND_KEYS = ("toggle", "clear", "store_to_ar", "ar_to_word", "ar_to_half_word")
_BITS = {"AR": 40, "MR": 40, "KR": 10, "AS": 12, "OP": 8, "spill": 1}
_WITH_BUTTONS = ("AR", "AS", "OP", "KR")


@define(eq=False)
class Desk:
    """AS and OP show the address and the operation of the order at KR, until a hand sets them."""

    machine: Machine
    _set: dict[str, int] = field(factory=dict)  # AS and OP, if set by hand
    _found: dict[str, int] = field(factory=dict)  # the other registers, as the program left them

    def lamps(self) -> dict[str, str]:
        return {name: f"{self._read(name):0{bits}b}" for name, bits in _BITS.items()}

    def press(self, key: str, value: object) -> None:
        machine, address = self.machine, self._read("AS") & LAST_ADDRESS
        if key == "toggle":
            name, bit = _button(value)
            self._write(name, self._read(name) ^ (1 << _BITS[name] - 1 - bit))
        elif key == "clear":
            for name in _BITS:
                self._write(name, 0)
        elif key == "store_to_ar":
            self._write("AR", machine.store[address // 2])
        else:
            self._store(address, machine.ar, whole=key == "ar_to_word")

    def changed(self) -> set[str]:
        """Return the registers with which the program would not go on as it was going to."""
        changed = {name for name, value in self._found.items() if self._read(name) != value}
        return changed | {"OP"} if self._order_by_hand() is not None else changed

    def restore(self) -> None:
        """Put the registers back as the program left them."""
        for name, value in self._found.items():
            setattr(self.machine, name.lower(), value)
        self._set, self._found = {}, {}

    def release(self) -> None:
        """Leave the registers as they are. An order that was set by hand replaces that at KR."""
        if (order := self._order_by_hand()) is not None:
            self._store(self.machine.kr, order << 20 | order, whole=False)
        self._set, self._found = {}, {}

    def _order_by_hand(self) -> int | None:
        # AS alone only chooses the word for the keys that reach the store.
        order = half_word(self._read("AS"), self._read("OP"))
        return order if self._read("OP") != self.machine.next_order & 0xFF else None

    def _read(self, name: str) -> int:
        if name in ("AS", "OP"):
            address, code = divmod(self.machine.next_order, 0x100)
            return self._set.get(name, address if name == "AS" else code)
        return int(getattr(self.machine, name.lower()))

    def _write(self, name: str, value: int) -> None:
        if name in ("AS", "OP"):
            self._set[name] = value
        else:
            self._found.setdefault(name, self._read(name))
            setattr(self.machine, name.lower(), value)

    def _store(self, address: int, word: int, *, whole: bool) -> None:
        side = WORD if whole else (LEFT_HALF, RIGHT_HALF)[address % 2]
        store = self.machine.store
        store[address // 2] = store[address // 2] & ~side | word & side


def _button(value: object) -> tuple[str, int]:
    if isinstance(value, dict):
        name, bit = value.get("register"), value.get("bit")
        if name in _WITH_BUTTONS and type(bit) is int and 0 <= bit < _BITS[name]:
            return name, bit
    raise InputError(f"toggle takes a register, of {', '.join(_WITH_BUTTONS)}, and one of its bits")
