// The rows of the table of formats for points.

import type { Points } from "../../model/points.js";
import type { Format, Reader } from "../format.js";
import { holdsPoints, type PointTable, parsePoints, type ReadPointsOptions, writePoints } from "./coordinates.js";

export interface PointFileFormat extends Format, Reader<PointTable, ReadPointsOptions> {
  readonly holds: "points";
  write?(name: string, points: Points): void;
}

export const POINT_FORMATS: readonly PointFileFormat[] = [
  {
    name: "points",
    title: "a table of points",
    holds: "points",
    endings: [".xy", ".xyz", ".coord", ".coords", ".coordinates", ".pts", ".csv", ".tsv"],
    resembles: holdsPoints,
    read: parsePoints,
    write: writePoints,
  },
];
