// kerf m2gmetis and kerf graphchk, with the command lines of METIS 5's programs.

import { checkChoice } from "../core/checks.js";
import { checkWritable } from "../io/files.js";
import { readMetisLeniently, writeGraph } from "../io/graphs/metis.js";
import { dualGraph, nodalGraph } from "../mesh/graphs.js";
import { readMesh } from "../mesh/read.js";
import { Graph } from "../model/graph.js";
import { integer, type MetisProgram, SHARED_FLAGS } from "./metis-flags.js";
import { print, uninterrupted } from "./output.js";

const { dbglvl, help } = SHARED_FLAGS;

export const m2gmetis: MetisProgram<"gtype" | "ncommon" | "dbglvl" | "help"> = {
  name: "m2gmetis",
  summary: "write the graph of a mesh, as m2gmetis does",
  operands: { MESH: "a mesh file", GRAPH: "a graph file to write" },
  description: "Writes the graph of the cells or the nodes of MESH to the METIS file GRAPH, without weights.",
  flags: {
    gtype: { value: "dual|nodal", help: "the graph of the cells, or that of the nodes" },
    ncommon: { value: "N", help: "cells are neighbours if they share N nodes (default: 1)" },
    dbglvl: { ...dbglvl, help: "accepted; there are no more settings to print" },
    help,
  },
  run([file, output], flags) {
    const isDual = checkChoice("-gtype", flags.gtype ?? "dual", ["dual", "nodal"]) === "dual";
    const commonNodes = integer("-ncommon", flags.ncommon ?? "1", 1);
    checkWritable(output, [file]);
    const mesh = readMesh(file);
    const { offsets, neighbors } = isDual ? dualGraph(mesh, { commonNodes }) : nodalGraph(mesh);
    const graph = Graph.fromCsr({ offsets, neighbors });
    uninterrupted(() => writeGraph(output, graph));
    print(` Name: ${file}, #Elements: ${mesh.numCells}, #Nodes: ${mesh.numNodes}\n`);
    print(` - #nvtxs: ${graph.numVertices}, #edges: ${graph.numEdges}`);
  },
};

export const graphchk: MetisProgram<"help"> = {
  name: "graphchk",
  summary: "check a METIS graph file, as graphchk does",
  operands: { FILE: "a graph file" },
  optionalOperand: "FIXED",
  description: "Checks the METIS graph FILE. If it has faults, FIXED gets a graph without them.",
  flags: { help },
  run([file, output]) {
    if (output !== undefined) checkWritable(output, [file]);
    const faults: string[] = [];
    const graph = readMetisLeniently(file, (fault) => faults.push(fault));
    print(` Name: ${file}, #Vertices: ${graph.numVertices}, #Edges: ${graph.numEdges}\n`);
    for (const fault of faults) print(`   ${fault}`);
    print(`   The format of the graph is ${faults.length > 0 ? "incorrect" : "correct"}!`);
    if (faults.length > 0 && output !== undefined) uninterrupted(() => writeGraph(output, graph));
  },
};
