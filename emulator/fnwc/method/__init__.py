"""McConathy and Thormeyer (1974), in the report's order. Start with `operational`.

grid           the 63 by 63 grid, and the sectors of Figure 3
separation     §3: SV, SL and SD
selection      §4.2.1: equations 1 and 2, and the best 40
history        §4.2.2: the history check
composite      §4.2.3: the best ten, and their mean
choices        the operational way to choose and combine dates, or an experiment
operational    Figure 1: all of the above, from charts to a forecast
sectors        §5.2.1: correlations by sector, and dates chosen by them
daily_weather  §5.2.2: fifteen days at a station
sea_state      §5.2.3: sea height and direction
scoring        §6.1.2: per cent of perfect
regression     §7: the composite that was only planned
screens        Appendix A: the other history screens
successive_screens  Appendix A: the selection of 1969
models         §4.1 to §4.3: which model was in service when
replaced       the user's own correlation and history check
shapes         the arrays that users give
"""
