"""The corrections and the flags in a printout of any release, for `compare`.

A run folder keeps its flags nowhere else.
"""

import re
from collections.abc import Mapping

from emulator.runs.record import PRINTOUT

_TIME = re.compile(r"\d\dZ \d\d [A-Z]{3} \d{4}")
_PART = re.compile(r"(?:^|PART )(VII?)\b")
_PASS = re.compile(r"(?:^|OF )PASS (\d+)")
_CORRECTION = re.compile(r"CORRECT(?:ION TAPE|ED( .+?)): (.{11}) (.+)")
_FLAG = re.compile(r"(.{11})[ \d.-]{12} (HEIGHT|WIND) (.+) (\S+ (?:M|KT))")


def findings(records: Mapping[str, bytes]) -> dict[str, dict[str, str]]:
    corrections, flags = {}, {}
    time, in_pass, part = "", "", ""
    for line in records[PRINTOUT].decode(errors="replace").splitlines()[1:]:
        if found := _CORRECTION.fullmatch(line):
            when = f",{found[1]}" if found[1] else ""
            corrections[found[2].strip() + when] = found[3]
        elif found := _FLAG.fullmatch(line):
            flags[f"{found[1].strip()} {found[2].lower()}{time}{in_pass}{part}"] = found[4]
        elif "FLAGGED IN" in line or line.startswith(("PASS", "VI")):
            if found := _TIME.search(line):  # a cycle heads each time's lines with it
                time = f", {found[0]}"
            if found := _PASS.search(line):
                in_pass = f", pass {found[1]}"
            if found := _PART.search(line):
                part = f", part {found[1]}"
    return {"correction": corrections, "flag": flags}
