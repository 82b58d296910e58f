// The commands that read and write files.

import { countPieces } from "../backend/measures.js";
import { membersOf, range, rowOf } from "../core/arrays.js";
import type { KerfError } from "../core/errors.js";
import { makeFolder } from "../io/files.js";
import { writeTexts } from "../io/text/streams.js";
import { centroids } from "../mesh/geometry.js";
import { dualGraph } from "../mesh/graphs.js";
import { joinMesh } from "../mesh/join.js";
import { amount, percent } from "../mesh/metrics-text.js";
import { readMeshParts, writeMeshParts } from "../mesh/part-files.js";
import { partitionMesh } from "../mesh/partition.js";
import { readMesh } from "../mesh/read.js";
import { splitMesh } from "../mesh/split.js";
import { surfaceOf } from "../mesh/surface.js";
import { writeMesh } from "../mesh/write.js";
import { Mesh } from "../model/mesh.js";
import { inputOf } from "../partition/input.js";
import { measure } from "../partition/partition.js";
import { limitsOf } from "../partition/request.js";
import { writeReport } from "../report/page.js";
import { fault, type Words } from "./words.js";
import type { Action, Commands, Workspace } from "./workspace.js";

const METHODS = { inertial: "rib", orthogonal: "rcb", hilbert: "hilbert", multilevel: "multilevel" } as const;

function refuseSms(name: string): KerfError {
  return fault(`${name} is in SCOREC's own format, which kerf cannot read; give the mesh as a Gmsh file`);
}

function fileName(words: Words): string {
  const name = words.text("the name of a file");
  if (name === "") throw fault("the name of a file must not be empty");
  return name;
}

function meshName(words: Words): string {
  const name = fileName(words);
  if (/\.sms(\.gz)?$/i.test(name)) throw refuseSms(name);
  return name;
}

/** Finds an input. If only SCOREC's file of that name is there, the error says so. */
function locate(space: Workspace, name: string, endings: readonly string[], foreign: string): string {
  const [found, sms] = [space.find(name, endings), space.find(name, [foreign, `${foreign}.gz`])];
  if (!found && sms) throw refuseSms(sms);
  return found ?? space.path("input", name) + endings[0];
}

function readPieces(words: Words, trustsLinks: boolean): Action {
  const name = meshName(words);
  return (space) => {
    locate(space, name, [".0.jsonl", ".0.jsonl.gz"], ".0.sms");
    const pieces = readMeshParts(space.path("input", name));
    if (pieces.length !== space.k) throw fault(`${name} has ${pieces.length} parts, but --parts is ${space.k}`);
    const mesh = joinMesh(pieces);
    space.set(mesh, mesh.parts as Int32Array, trustsLinks ? pieces : undefined);
  };
}

/** A command that writes to the name that ends its line, which gets `ending` if it lacks it. */
function writing(
  words: Words,
  ending: string,
  write: (name: string, space: Workspace) => void,
  isUpdate = false,
): Action {
  const name = fileName(words);
  return (space) =>
    space.host.write(() => write(space.path("output", name.endsWith(ending) ? name : name + ending), space), isUpdate);
}

function report(name: string, space: Workspace): void {
  const { mesh, parts, k, epsilon } = space;
  const structure = dualGraph(mesh);
  const { cut, imbalance, lightest, partWeights, reason } = measure(inputOf(structure), parts, { k, epsilon });
  const facts = Object.entries({
    cells: amount(mesh.numCells),
    nodes: amount(mesh.numNodes),
    cut: amount(cut),
    "connected pieces": amount(countPieces(inputOf(structure), parts, k)),
    "lightest part": `${percent(lightest)} of its share`,
    imbalance: percent(imbalance),
    feasible: reason === undefined ? "yes" : `no: ${reason}`,
  });
  const { max: limits } = limitsOf(inputOf(structure), { k, epsilon });
  const title = name.replace(/^.*[/\\]|\.html$/g, "");
  writeReport(name, { title, subject: { mesh, structure }, parts, k, cut, facts, partWeights, limits });
  space.host.print(`The report is in ${name}`);
}

/** After one of these, there is a mesh. */
export const LOADERS: Commands = {
  part(words) {
    const [method, name] = [METHODS[words.choice(Object.keys(METHODS) as (keyof typeof METHODS)[])], meshName(words)];
    return (space) => {
      const mesh = readMesh(locate(space, name, [".msh", ".msh.gz", ""], ".sms"), { encoding: space.encoding });
      space.set(mesh, partitionMesh(mesh, { k: space.k, method, epsilon: space.epsilon }).parts);
    };
  },
  read_sms: (words) => readPieces(words, true),
  read_split_sms: (words) => readPieces(words, false),
};

export const WRITERS: Commands = {
  write_sms: (words) =>
    writing(words, "", (name, space) => writeMeshParts(name, splitMesh(space.mesh, space), { gzip: space.gzip }), true),
  centroids: (words) =>
    writing(words, "", (name, { mesh, parts, k }) => {
      const [centres, members] = [centroids(mesh), membersOf(parts, k)];
      const linesOf = (part: number): string[] =>
        Array.from(rowOf(members, part), (cell) => `${centres.subarray(3 * cell, 3 * cell + 3).join(" ")}\n`);
      writeTexts(Array.from(range(k), (part) => [`${name}.${part}.cent`, linesOf(part)]));
    }),
  dx(words) {
    const options = words.some(["color", "bw", "surface", "3d", "2d"]);
    return writing(words, ".vtu", (name, { mesh, parts, host }) => {
      if (options.includes("2d") && mesh.dimension === 3)
        host.warn(
          "dx 2d has no effect on a mesh of three dimensions, which is written whole; dx surface writes its surface",
        );
      const shown = options.includes("surface") && mesh.dimension === 3 ? surfaceOf(mesh, parts) : { ...mesh, parts };
      writeMesh(name, Mesh.adopt({ ...shown, parts: options.includes("bw") ? undefined : shown.parts }), {
        boundary: false,
      });
    });
  },
  report: (words) => writing(words, ".html", report),
};

export const FOLDERS: Commands = {
  indir(words) {
    const folder = words.text("a folder");
    return ({ folders }) => {
      folders.input = folder;
    };
  },
  outdir(words) {
    const folder = words.text("a folder");
    return ({ folders }) => {
      if (folder !== "") makeFolder(folder);
      folders.output = folder;
    };
  },
  compress(words) {
    const level = words.choice(["none", "off", "gzip", "compress", "on", ..."0123456789"]);
    return (space) => {
      space.gzip = !["none", "off", "0"].includes(level);
    };
  },
  // A Gmsh file brings its own model.
  model(words) {
    const name = fileName(words);
    if (/\.(xmt_txt|x_t|x_b|sat)$/i.test(name))
      throw fault(`${name} needs a commercial modeller, which kerf does not have`);
    return () => {};
  },
  modeler(words) {
    const name = words.choice(["shapes", "parasolid", "smd", "null"]);
    if (name === "shapes" || name === "parasolid")
      throw fault(`${name} is a commercial modeller, which kerf does not have; use smd or null`);
    return () => {};
  },
};
