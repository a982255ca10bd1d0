"""Asks an installed package for a known answer. The argument is the repository."""

import os
import sys
from pathlib import Path

import blastoff
import pandas

repository = Path(sys.argv[1])
if Path(blastoff.__file__).is_relative_to(repository):
    raise SystemExit("the package was imported from the checkout")

real = repository.parent / "shared/data/fires/nps_395.csv"
if not real.exists():
    print(f"The reference value is skipped: {real} is absent.")
fires = real if real.exists() else repository / "examples/synthetic_fires.csv"
answer = blastoff.Study(targets=pandas.read_csv(fires)).site(count=2, buffer=500)
print(f"{fires.name}: {answer.stations}, {answer.objective:,.3f}, gap {answer.gap}")
if answer.gap != 0 or (real.exists() and round(answer.objective, 3) != 4598.013):
    raise SystemExit("that is not the reference's answer")
if os.listdir():
    raise SystemExit("it wrote files")
