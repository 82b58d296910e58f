// The one table of formats, and how a file finds its row. The library, the command line, its help and the reference all
// draw on it, so a new format is one file and one row.

import { checkChoice } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { closePipe } from "./files.js";
import type { Content, Format, Reader } from "./format.js";
import { GRAPH_FORMATS, HYPERGRAPH_FORMATS } from "./graphs/formats.js";
import { MESH_FORMATS } from "./meshes/formats.js";
import { Notes } from "./reading.js";
import { POINT_FORMATS } from "./tables/formats.js";
import { type EncodingOption, textFile } from "./text/encoding.js";
import { refuseBinary, refuseText } from "./text/foreign.js";
import { type Head, headOf } from "./text/head.js";
import { Scanner } from "./text/scanner.js";

export const FORMATS = [...GRAPH_FORMATS, ...HYPERGRAPH_FORMATS, ...POINT_FORMATS, ...MESH_FORMATS] as const;

/** For each kind of content: what a message calls it, its function, and the format that is assumed if nothing tells. */
export const CONTENTS: Readonly<Record<Content, { title: string; reader: string; usual: string }>> = {
  graph: { title: "a graph", reader: "readGraph", usual: "edgelist" },
  hypergraph: { title: "a hypergraph", reader: "readHypergraph", usual: "hmetis" },
  points: { title: "points", reader: "readPoints", usual: "points" },
  mesh: { title: "a mesh", reader: "readMesh", usual: "metis-mesh" },
};

/** The formats that have the ending of a file's name, before any `.gz`. */
export function formatsByName<F extends Format>(name: string, formats: readonly F[]): F[] {
  const bare = name.toLowerCase().replace(/\.gz$/, "");
  return formats.filter(({ endings }) => endings.some((ending) => bare.endsWith(ending)));
}

/** The formats that a file's ending stands for, without those that need a sign in its first bytes and find none. */
function namedFormats<F extends Format>(head: Head, formats: readonly F[]): F[] {
  return formatsByName(head.name, formats).filter((format) => !format.needsSign || format.resembles?.(head));
}

/** The format among `formats` that a file's first bytes and its name stand for, if any. A known foreign one is an error. */
function identify<F extends Format>(head: Head, formats: readonly F[]): F | undefined {
  const marked = formats.find((format) => format.marks?.(head));
  if (marked) return marked;
  refuseBinary(head.name, head.bytes);
  refuseText(head.name, head.text);
  const named = namedFormats(head, formats);
  if (named.length === 1) return named[0];
  return (named.length > 0 ? named : formats).find((format) => format.resembles?.(head)) ?? named[0];
}

/** The format of a file that may hold anything, or that which `given` names. With no sign of another, an edge list. */
export function formatOf(
  name: string,
  { format: given, encoding }: EncodingOption & { readonly format?: string } = {},
): Format {
  const byName = (wanted: string): Format => FORMATS.find((format) => format.name === wanted) as Format;
  if (given !== undefined) return byName(given === "mesh" ? CONTENTS.mesh.usual : given);
  return identify(headOf(textFile(name, encoding)), FORMATS) ?? byName(CONTENTS.graph.usual);
}

/** Refuses a file that plainly holds something else. Only a graph is refused for its ending alone. */
function choose<F extends Format>(head: Head, formats: readonly F[]): F {
  const { holds } = formats[0];
  const named = holds === "graph" ? namedFormats(head, FORMATS) : [];
  const other =
    FORMATS.find((format) => format.marks?.(head)) ?? named.find((format) => format.holds === holds) ?? named[0];
  if (other && other.holds !== holds) {
    const { reader } = CONTENTS[other.holds];
    const found = `${head.name} is ${other.marks?.(head) ? "" : "named as "}${other.title}`;
    throw new KerfError(
      "INVALID_FILE",
      `expected ${CONTENTS[holds].title}, but ${found}; use ${reader}, or name its format`,
    );
  }
  return identify(head, formats) ?? (formats.find(({ name }) => name === CONTENTS[holds].usual) as F);
}

/** The options for tables, as a warning names them. */
const TABLE_FLAGS = {
  header: "--header",
  separator: "--separator",
  decimal: "--decimal",
  weighted: "--weighted or --unweighted",
  ends: "--ends",
  axes: "--axes",
  weightColumn: "--weight-column",
  idColumn: "--id-column",
};

/**
 * Reads a file in the one of `formats` that `options.format` names, or else that it shows. All hold the same content.
 * `implied` is the format that other options stand for, unless the first bytes prove another.
 */
export function readAs<Value extends object, Options>(
  name: string,
  formats: readonly (Format & Partial<Reader<Value, Options>>)[],
  options: Options & EncodingOption & { readonly format?: string },
  implied?: string,
): Value {
  const file = textFile(name, options.encoding);
  const names = formats.map((format) => format.name);
  const given = options.format === undefined ? -1 : names.indexOf(checkChoice("format", options.format, names));
  let guess: Format | undefined;
  try {
    let format = formats[given];
    if (!format) {
      const head = headOf(file);
      format = choose(head, formats);
      const isMarked = format.marks?.(head);
      if (implied && !isMarked) format = formats[names.indexOf(implied)];
      else if (!isMarked && head.words.length > 0 && formatsByName(name, formats)[0] !== format) guess = format;
    }
    const { read, title, heeds } = format;
    if (!read) throw new KerfError("INVALID_FILE", `${name} is ${title}, which kerf writes but does not read`);
    const notes = new Notes(name);
    for (const [key, flag] of Object.entries(TABLE_FLAGS)) {
      if (Reflect.get(options, key) !== undefined && !heeds?.includes(key))
        notes.warn(`${flag} has no effect on ${title}`);
    }
    return notes.attachTo(
      Scanner.open(file, (scanner) => read(scanner, options, notes)),
      format.name,
    );
  } catch (error) {
    if (!guess || !(error instanceof KerfError) || error.code !== "INVALID_FILE") throw error;
    throw new KerfError(error.code, `${error.message} (it was taken for ${guess.title}; --format names another)`);
  } finally {
    closePipe(name);
  }
}
