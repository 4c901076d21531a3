"""Reading a trace as a student does: its figures, and nothing of the program."""

import re


def figures(text):
    return [float(figure) for figure in re.findall(r"-?\d*\.?\d+", text)]


def after(label, text):
    """The figures on the rest of the first line that has the label."""
    return figures(text.split(label, 1)[1].split("\n")[0])


def rows_under(heading, text, until):
    """The lines between the one that has the heading and the next that matches `until`."""
    body = text.split(heading, 1)[1].split("\n", 1)[1]
    return re.split(f"^(?:{until})", body, maxsplit=1, flags=re.M)[0].splitlines()


def page_and_trace(printout):
    assert printout == printout.upper()
    assert max(map(len, printout.splitlines())) <= 69
    page, trace = printout.split("TRACE OF")
    return page, trace
