"""SAM's grid (Figure 1)."""

from emulator.core.polar import PolarGrid

MESHES_PER_NMC_MESH = 4
GRID = PolarGrid(
    39, 40, mesh_km=381 / MESHES_PER_NMC_MESH, true_lat=60.0, down_lon=-80.0, pole=(20, 83)
)
HOUR_SHAPE = (2, *GRID.shape)  # a field at an hour's start and at its end
