"""`operate`: a program in service, turn after turn, by the clock.

routine   what a program supplies: its timetable, and one turn
request   the command
service   the loop, which does the turns that are missing
ledger    operation.json, from which an operation resumes, replays and plays
changes   what may not differ on resuming
inputs    how its input is recorded
locking   one operation at a time in a folder
result    the operator's log, and the index page
"""
