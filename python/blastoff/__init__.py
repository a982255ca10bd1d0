"""Design satellite systems that watch wildfires and storms.

    import blastoff

    study = blastoff.Study(elements="fleet.tle", targets="fires.csv")
    windows = study.access().to_pandas()
    answer = study.site(count=2, buffer=500)
    print(answer.stations, answer.objective, answer.gap)

Each of the `blastoff` command's stages is a method of `Study`, and gives a `Result`.
"""

from ._errors import (
    BlastoffError,
    BlastoffWarning,
    FileError,
    InfeasibleError,
    InputError,
    Interrupted,
    SolverError,
)
from ._native import __version__
from ._result import Record, Result
from ._study import Study

__all__ = [
    "BlastoffError",
    "BlastoffWarning",
    "FileError",
    "InfeasibleError",
    "InputError",
    "Interrupted",
    "Record",
    "Result",
    "SolverError",
    "Study",
    "__version__",
]
