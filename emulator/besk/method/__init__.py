"""Bergthórsson and Döös (1955), in the paper's order. Start with `parts`.

preliminary  §2, equations 1 to 3: the forecast and the normal
stations     §2 and §3: the density of stations, and a wind as a slope
estimates    §2, equations 4 to 11: what one station says of a grid point
weights      §2, equations 8, 9 and 12: how much that counts
update       §2, equations 14 and 15: all the stations together
fixed_point  BESK's own arithmetic, for equation 15
tolerances   §3, parts VI and VII: the tests of each report
parts        §3: the program
barotropic   §4: the forecast that followed
scoring      §4, Tables I and III
arguments    the check of what a caller gives to a public equation
"""
