"""`operate`: a program in service, turn after turn, by the clock.

routine   what a program supplies: its timetable, and one turn
ledger    operation.json, from which an operation resumes, replays and plays
inputs    how its input is recorded
request   the command, which does the turns that are missing
result    the operator's log, and the index page
"""
