"""The largest work that is accepted. Each is far above what a real study needs."""

CASE_FILE_BYTES = 1_000_000
KEY_DEPTH = 32
"""Tables and lists within each other, in a case."""
TABLE_FILE_BYTES = 30_000_000
TABLE_CELLS = 5_000_000
CORES = 5_000
SAMPLES = 10_000_000
SAMPLE_CELLS = 100_000_000
"""In the table of samples."""
SERVICE_LIFE_YEARS = 1_000
ACTIONS = 1_000
"""Repairs, inspections or coatings in one strategy."""
DEPTHS = 20
"""Repairs in a strategy that gives each its own depth; zones; overlays; and replacements."""
WORKS = 100
"""Listed in one strategy."""
STRATEGIES = 100
OBSERVATIONS = 200
BARS = 60
"""In one row of a section."""
MESH_NODES = 50_000
"""Of a section, before any refinement."""
SURFACE_CELLS = 200_000
"""In one member."""
SURFACE_SOLVES = 20_000_000
SURFACE_CLOSED_FORMS = 10**10
"""Cells in all the samples of a surface study, by each method."""
PROFILE_TIMES = 100
SWEEP_POINTS = 10_000
PLAN_SAMPLES = 200_000
"""The search holds every sample's profile in memory."""
SENSITIVITY_SOLVES = 20_000_000
COURSE_POINTS = 200
"""In a table of surface chloride by age."""
ASSETS = 2_000
PROGRAMME_YEARS = 50
