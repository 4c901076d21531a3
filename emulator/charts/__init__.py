"""Charts, in black ink on white.

A program describes a chart once, as a scene of lines, dots and words. matplotlib draws the scene
for files and notebooks, and the report page draws the same scene as SVG.
"""
