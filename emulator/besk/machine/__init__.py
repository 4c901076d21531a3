"""BESK itself, reconstructed at second hand, and our own program of the analysis for it.

hardware      registers, store, drum, reader, typewriter and punch
orders        the order table
computer      the Machine, which fetches and obeys them
assembler     from source to a tape and a listing: `sources` reads the lines, `layout` places them,
              and `expressions` does their arithmetic
mnemonics     the orders' names, and the way back from a tape to source
program       the analysis in `code`, assembled for one grid and one set of constants
given_names   the numbers that a run gives to a program, as a file of its source
machine_program  a program with its whole source: ours, or the user's own
controller    the machine with its labels, stops, breaks and pace; `saved_machine` stores it
console       the operator's commands; `console_words` parses them, `console_program` opens what
              they load, and `console_output` prints
"""
