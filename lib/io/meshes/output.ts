// What the writers of meshes share.

import { concat, range } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { type CellType, typeOf, typesAmong } from "../../model/cell-types.js";
import { concatElements, type Elements } from "../../model/elements.js";
import type { Mesh } from "../../model/mesh.js";
import type { Layout } from "./layouts.js";

/** What a writer is given beside the mesh. */
export interface MeshOutput {
  /** The part of each cell, and of each boundary element. */
  readonly parts?: Int32Array;
  boundaryParts(): Int32Array | undefined;
  readonly version?: number;
  readonly binary?: boolean;
  readonly compress?: boolean;
  readonly appended?: boolean;
  readonly partsAsReferences?: boolean;
  /** Says what the file has in another form than the mesh, or not at all. */
  warn(text: string): void;
}

/** The cells and then the boundary, with their parts. */
export function allElements(mesh: Mesh, output: MeshOutput): { elements: Elements; parts?: Int32Array } {
  const parts = output.parts && concat(output.parts, output.boundaryParts() as Int32Array);
  return { elements: concatElements(mesh.cells, mesh.boundary), parts };
}

/** The places of the nodes that are written for element e. */
export function placesOf({ places }: Layout, { offsets }: Elements, e: number): ArrayLike<number> {
  return places.length > 0 ? places : range(offsets[e + 1] - offsets[e]);
}

export type Chosen<Name> = (readonly [Name, Layout] | undefined)[];

/**
 * At Gmsh's number for each type among `types`: the format's own name for it, and its layout. A type that the format lacks
 * is written by its corners. If it lacks the shape too, there is nothing.
 */
export function chooseLayouts<Name>(
  types: Uint8Array,
  known: Iterable<readonly [Name, Layout]>,
  output: MeshOutput,
): Chosen<Name> {
  const [all, chosen] = [[...known], [] as Chosen<Name>];
  const find = (wanted?: CellType): readonly [Name, Layout] | undefined => all.find(([, { type }]) => type === wanted);
  for (const type of typesAmong(types)) {
    chosen[type.code] = find(type) ?? find(typeOf(type.shape));
    if (!chosen[type.code]) output.warn(`each ${type.shape} is left out, because the format has none`);
    else if (!find(type)) output.warn(`each ${type.shape} of ${type.numNodes} nodes is written by its corners alone`);
  }
  return chosen;
}

/** Returns a function that makes names fit a format by `clean`, and keeps them apart from one another and from `taken`. */
export function namer(
  output: MeshOutput,
  clean: (name: string) => string,
  taken: readonly string[] = [],
): (name: string) => string {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  const counts = new Map<string, number>();
  return (name) => {
    const stem = clean(name) || "unnamed";
    let own = stem;
    while (used.has(own.toLowerCase())) {
      counts.set(stem, (counts.get(stem) ?? 1) + 1);
      own = `${stem}_${counts.get(stem)}`;
    }
    used.add(own.toLowerCase());
    if (own !== name) output.warn(`the name ${show(name)} is written as ${show(own)}`);
    return own;
  };
}

/** For each entity, the names of its groups in the file. A group without a name gets one from its dimension and its tag. */
export function groupNames({ entities, groups }: Mesh, nameOf: (name: string) => string): string[][] {
  const given = new Map(groups.map(({ dimension, tag, name }) => [`${dimension} ${tag}`, name]));
  const written = new Map<string, string>();
  return entities.map(({ dimension, groups: tags }) =>
    tags.map((tag) => {
      const name = given.get(`${dimension} ${tag}`) || `${["point", "curve", "surface", "volume"][dimension]}_${tag}`;
      if (!written.has(name)) written.set(name, nameOf(name));
      return written.get(name) as string;
    }),
  );
}

/** A name as one word, without the characters that start comments, continue lines or part fields in any format. */
export function asWord(name: string): string {
  return name
    .replace(/[\s\p{Cc}#%\\,=";]/gu, "_")
    .replace(/^kerf_part_/i, "_$&")
    .slice(0, 76);
}
