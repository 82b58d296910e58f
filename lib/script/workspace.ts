// The state that a script's commands share.

import { exists } from "../io/files.js";
import { type MeshMetrics, meshMetrics } from "../mesh/metrics.js";
import { type MigrationCounts, migrationOf, type RebalanceOptions } from "../mesh/rebalance.js";
import type { MeshPart } from "../mesh/split.js";
import type { Mesh } from "../model/mesh.js";
import type { Words } from "./words.js";

/** How a script reaches the world. */
export interface Host {
  print(text: string): void;
  warn(text: string): void;
  /** Runs what writes files. The next command waits for the result. An update may replace what was read. */
  write(action: () => void, isUpdate?: boolean): void | Promise<void>;
}

export type Action = (space: Workspace) => void | Promise<void>;
/** Each takes the words of its line and the number of parts, and returns what running it does. */
export type Commands = Readonly<Record<string, (words: Words, k: number) => Action>>;

export class Workspace {
  trace = false;
  gzip = true;
  folders = { input: "", output: "" };
  /** Whether every check has passed. */
  isSound = true;
  epsilon = 0.03;
  tree: Pick<RebalanceOptions, "maxIterations" | "maxPasses" | "selection"> = { selection: "layers" };
  zoltan = { method: "HSFC", approach: "REPARTITION", epsilon: 0.03 };
  verbosity = { debug: 0, migration: false, treeTimes: false, zoltanTimes: false };
  migrations: (MigrationCounts & { seconds: number })[] = [];
  /** The parser lets no command use these before one has loaded them. */
  mesh!: Mesh;
  parts!: Int32Array;
  /** The parts as they were read, for as long as nothing has changed. */
  pieces: MeshPart[] | undefined;
  #metrics: MeshMetrics | undefined;

  constructor(
    readonly k: number,
    readonly host: Host,
    /** That of the meshes which the script reads. */
    readonly encoding?: string,
  ) {}

  get metrics(): MeshMetrics {
    this.#metrics ??= meshMetrics(this.mesh, this);
    return this.#metrics;
  }

  set(mesh: Mesh, parts: Int32Array, pieces?: MeshPart[]): void {
    [this.mesh, this.parts, this.pieces, this.#metrics] = [mesh, parts, pieces, undefined];
  }

  /** Takes new parts for the same mesh, and counts what moved. */
  migrate(solve: () => Int32Array): MigrationCounts & { seconds: number } {
    const start = performance.now();
    const parts = solve();
    const migration = { ...migrationOf(this.mesh, this.parts, parts), seconds: (performance.now() - start) / 1000 };
    this.migrations.push(migration);
    this.set(this.mesh, parts);
    return migration;
  }

  /** A name without a folder lies in the default one. */
  path(side: "input" | "output", name: string): string {
    const folder = this.folders[side];
    return folder === "" || /[/\\]/.test(name) ? name : `${folder.replace(/\/$/, "")}/${name}`;
  }

  /** The first of the endings with which an input exists. */
  find(name: string, endings: readonly string[]): string | undefined {
    return endings.map((ending) => this.path("input", name) + ending).find(exists);
  }
}
