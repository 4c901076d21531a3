"""`operate`: a program in service, turn after turn, by the clock.

routine     what a program supplies: its timetable, and one turn
service     the loop, which does the turns that are missing
ledger      operation.json, from which an operation resumes, replays and plays
turn_files  whether a stored turn is still whole
changes     what may not differ on resuming
inputs      how its input is recorded
result      the operator's log, and the index page
"""
