"""Writes the synthetic layers and workbooks in tests/data/made, and pyproj's reference positions.

It needs geopandas and openpyxl. Run it from the repository's root.
"""

import csv
import importlib
import tempfile
import zipfile
from pathlib import Path

# None of these is among the checked environment's packages.
geopandas, openpyxl, pyproj, shapely = map(
    importlib.import_module, ["geopandas", "openpyxl", "pyproj", "shapely"]
)
MADE = Path("tests/data/made")
EPSG = """3978 3979 3005 3400 3161 3175 3579 5070 3310 3338 3086 26910 32610 2227 2229 2263 2992
2913 3078 6414 3035 3034 25830 3763 2154 2100 2056 5514 28992 27700 3006 3067 3577 3112 7855 28356
7899 2193 2053 32735 32719 5880 31983 5346 6933 8857 3395 3857 3413 3031 4807 4301 4230 4267 26710
27572 4283"""
ESRI = "102001 102002 102003 102004 102005 102006 102008 102009 102039 54008 54009"


def write_positions() -> None:
    """One place in each system's area of use, with that system in each form of well-known text."""
    names = [f"EPSG:{code}" for code in EPSG.split()] + [f"ESRI:{code}" for code in ESRI.split()]
    with (MADE / "projections.csv").open("w", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(["name", "x", "y", "longitude", "latitude", "esri", "gdal"])
        for name in names:
            system = pyproj.CRS(name)
            west, south, east, north = system.area_of_use.bounds
            longitude = round((west + 0.6 * ((east - west) % 360 or 360) + 180) % 360 - 180, 3)
            latitude = round(south + 0.4 * (north - south), 3)
            forward = pyproj.Transformer.from_crs(4326, system, always_xy=True)
            texts = [
                system.to_wkt("WKT1_ESRI"),
                system.to_wkt("WKT2_2019" if name == "EPSG:8857" else "WKT1_GDAL"),
            ]
            out.writerow(
                [name, *forward.transform(longitude, latitude), longitude, latitude, *texts]
            )


def write_layers() -> None:
    """A station with every column, as a shapefile and beside perimeters in a GeoPackage."""
    columns = {
        "station_name": ["A"],
        "min_elevation_deg": [30.0],
        "data_rate_mbit_s": [800.0],
        "min_booking_s": [120.0],
        "price_per_minute": [9.0],
    }
    station = geopandas.GeoDataFrame(columns, geometry=[shapely.Point(-147.5, 64.8, 150)], crs=4326)
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(MADE / "cut.zip", "w") as archive:
        station.to_file(Path(folder) / "cut.shp")
        for path in sorted(Path(folder).iterdir()):
            archive.write(path, path.name)
    holed = shapely.box(0, 1.5e6, 6e5, 2.1e6) - shapely.box(1e5, 1.6e6, 3e5, 1.8e6)
    burnt = geopandas.GeoDataFrame({"IncidentName": ["Plain"]}, geometry=[holed], crs=5070)
    (MADE / "layers.gpkg").unlink(missing_ok=True)
    station.to_file(MADE / "layers.gpkg", layer="stations", SPATIAL_INDEX="NO")
    burnt.to_file(MADE / "layers.gpkg", layer="burnt", SPATIAL_INDEX="NO")


def write_workbook() -> None:
    """A hidden sheet before the visible one, which has a formula with no value."""
    book = openpyxl.Workbook()
    book.active.title, book.active.sheet_state = "old", "hidden"
    now = book.create_sheet("now")
    for sheet, row in [(book["old"], ["Old", 1, 2, 5]), (now, ["Now", 3, 4, "=10+20"])]:
        sheet.append(["name", "lat", "lon", "min_elevation_deg"])
        sheet.append(row)
    book.active = now
    book.save(MADE / "hidden.xlsx")


if __name__ == "__main__":
    write_positions()
    write_layers()
    write_workbook()
