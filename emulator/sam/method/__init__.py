"""Glahn, Lowry and Hollenbaugh (1969), in the memorandum's order. Start with `integration`.

grid           Figure 1
upper          Introduction: the 500 mb heights, smoothed in time and in space
analysis       Introduction: from reports to the grid
trajectories   where the air was an hour before
pressure       Sea-level pressure model: equation 1
precipitation  Precipitation model: equations 2 and 3
integration    Figure 2: the two models, hour by hour
scoring        Tables 1 to 8, and our scores of the probabilities and the winds
coding         Operational transmissions
probability    Figure 3: the probabilities of precipitation, inferred
"""
