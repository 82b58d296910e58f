// The rows of the table of formats for points.

import type { Points } from "../../model/points.js";
import type { Format, Reader } from "../format.js";
import { marksDimacsPlaces, parseDimacsPlaces } from "../graphs/dimacs.js";
import { TABLE_KEYS } from "./columns.js";
import { type PointTable, parsePoints, writePoints } from "./coordinates.js";
import { holdsPoints, type PointTableOptions } from "./point-columns.js";
import { parseXyz, resemblesXyz } from "./xyz.js";

export interface PointFileFormat extends Format, Reader<PointTable, PointTableOptions> {
  readonly holds: "points";
  write?(name: string, points: Points): void;
}

export const POINT_FORMATS: readonly PointFileFormat[] = [
  {
    name: "xyz",
    title: "an XYZ file of atoms",
    holds: "points",
    endings: [".xyz", ".extxyz"],
    resembles: resemblesXyz,
    needsSign: true,
    read: parseXyz,
  },
  {
    name: "points",
    title: "a table of points",
    holds: "points",
    endings: [".xy", ".xyz", ".coord", ".coords", ".coordinates", ".pts", ".csv", ".tsv"],
    resembles: holdsPoints,
    heeds: [...TABLE_KEYS, "axes", "weightColumn", "idColumn"],
    read: parsePoints,
    write: writePoints,
  },
  {
    name: "dimacs-co",
    title: "a DIMACS file of coordinates",
    holds: "points",
    endings: [".co"],
    marks: marksDimacsPlaces,
    needsSign: true,
    read: parseDimacsPlaces,
  },
];
