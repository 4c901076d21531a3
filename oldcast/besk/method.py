"""The equations of Bergthórsson and Döös (1955), on lists or arrays."""

from emulator.besk.method.estimates import z_1, z_2, z_3
from emulator.besk.method.tolerances import exceeds_tolerances
from emulator.besk.method.update import equation_15
from emulator.besk.method.weights import mu_1, mu_2, mu_h

__all__ = ["equation_15", "exceeds_tolerances", "mu_1", "mu_2", "mu_h", "z_1", "z_2", "z_3"]
