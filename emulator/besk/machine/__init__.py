"""BESK itself, reconstructed at second hand, and our own program of the analysis for it.

hardware      registers, store, drum, reader, typewriter and punch
orders        the order table
computer      the Machine, which fetches and obeys them
assembler     from source to a tape and a listing; `mnemonics` has the names, and the way back
program       the analysis in `code`, assembled for one grid and one set of constants
controller    the machine with its labels, stops, breaks and pace; `saved_machine` stores it
console       the operator's desk; `console_words` reads its places, and `console_output` shows
"""
