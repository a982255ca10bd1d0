// Loads a CZML file with Cesium, and prints what it finds at some times as JSON.

import { readFileSync } from "node:fs";
import { Cartographic, CzmlDataSource, JulianDate, Math as Angles } from "@cesium/engine";

// Cesium asks whether a material is one of these, which only a browser has.
for (const name of ["Image", "HTMLCanvasElement", "HTMLImageElement", "HTMLVideoElement"]) {
  globalThis[name] = class {};
}

const [path, ...times] = process.argv.slice(2);
const source = await CzmlDataSource.load(JSON.parse(readFileSync(path, "utf8")));
const found = times.flatMap((text) => {
  const time = JulianDate.fromIso8601(text);
  const present = source.entities.values.filter((entity) => entity.isAvailable(time));
  return present.map(({ id, name, position, ellipse, polyline }) => {
    const at = position && Cartographic.fromCartesian(position.getValue(time));
    return {
      time: text,
      id,
      name,
      longitude_deg: at && Angles.toDegrees(at.longitude),
      latitude_deg: at && Angles.toDegrees(at.latitude),
      height_m: at?.height,
      radius_m: ellipse?.semiMinorAxis.getValue(time),
      ends: polyline?.positions.getValue(time).length,
    };
  });
});
console.log(JSON.stringify(found));
