"""Charts, in black ink on white.

A program describes a chart once, as a scene of lines, dots and words. matplotlib draws the scene
for files and notebooks, and the report page draws the same scene as SVG.

scene     what a chart is made of
sketch    putting a panel together, so that no two labels overprint
maps      coasts and graticules
contours  contour lines, shading, and highs and lows
graphs    curves against two axes
tape      five-hole paper tape
figures   a scene as a matplotlib figure
painter   a scene as a PNG, SVG or PDF file
svg       a scene as part of the report page
"""
