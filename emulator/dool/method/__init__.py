"""Van den Dool (1989), in the paper's order. Start with `maps`.

grid        §2, Figure 2: the grid and its circles
candidates  §2: which charts may be searched
search      §2: equation 1, and the ranked list
forecast    §3c and §4b: ana1, ana5 and the spread
scoring     §3c: equation 2, and the statistics of Table 2
maps        §3d: the stages in their order, for a point and for a map
extensions  §5: antilogues and gradients
choices     the radius, the step and the extensions of one run
arguments   the check on what a user gives to a public equation
"""
