"""`demo`: every program on its embedded case."""

from pathlib import Path

from emulator.tools.day.result import Day, day_parts

_REAL_DAY = "oldcast day 1974-04-03 --fetch --out outbreak"


def run_demo(out: Path | None) -> Day:
    parts = day_parts().values()
    ran = [step for part in parts for step in part.demonstrate()]
    further = [more for part in parts for more in part.further()]
    closing = [line for more in further for line in (f"{more.name}:", f"  {more.command}")]
    closing += ["For a real day, the tornado outbreak of 3 April 1974:", f"  {_REAL_DAY}"]
    title = "Five weather programs, each on its embedded case"
    return Day(title, None, ran, [], [], out, closing, further)
