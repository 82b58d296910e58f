// Reads the keywords of an Abaqus or CalculiX input file that define the mesh (Abaqus Keywords Guide). Each part has its own
// numbers for nodes and elements, and abaqus-model.ts puts the parts in their places.

import { List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";
import { typeOf } from "../../model/cell-types.js";
import type { Mesh } from "../../model/mesh.js";
import { exists, isShareable } from "../files.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { readText } from "../text/streams.js";
import { mayBeGrounded, typeNamed } from "./abaqus-elements.js";
import {
  assemble,
  type Block,
  type Instance,
  localSystem,
  type NamedSet,
  Scope,
  type SetKind,
} from "./abaqus-model.js";
import { abaqusOriginal } from "./abaqus-original.js";
import { Cursor } from "./cursor.js";
import { PART_NAME } from "./draft.js";
import { leaveOut } from "./original.js";
import { bytesOf, Recording } from "./recording.js";

const [QUOTE, STAR, COMMA, NINE] = [34, 42, 44, 57];
/** A line may have so many entries, and the rest of an element then follows on the next. */
const FULL_LINE = 16;
const LONGEST_NAME = 256;
const [DEEPEST_INCLUDE, MOST_INCLUDES] = [8, 1000];
/** Keywords that make or move nodes and elements by a rule. */
const GENERATORS = /^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT|SYMMETRICMODELGENERATION)$/;

/** Keywords whose parameters name something in the mesh. */
const NAMING = /^(NODE|NSET|ELEMENT|ELSET|PART|INSTANCE)$/;

/** Keywords whose parameter INPUT names a file of their data lines. The mesh needs only those of the first three. */
const MESH_INPUTS = /^(INCLUDE|NODE|ELEMENT)$/;
const OTHER_INPUTS =
  /^(AMPLITUDE|DISTRIBUTION|EQUATION|FIELD|IMPERFECTION|INITIALCONDITIONS|MPC|NODALTHICKNESS|TEMPERATURE)$/;

/** A file while it is being read. Its first `copied` bytes are in the text of the deck, or have been replaced there. */
interface Source {
  readonly cursor: Cursor;
  readonly bytes: Recording;
  readonly depth: number;
  copied: number;
}

/** In upper case. The values are as the file has them, without quotes. */
type Parameters = ReadonlyMap<string, string>;

/** Passes a comma, and says whether the line has another entry. */
function nextEntry(cursor: Cursor): boolean {
  cursor.hasWord();
  cursor.skip(",");
  return cursor.hasWord();
}

/** Passes comments, which begin with two stars, and says whether a data line follows. Of a keyword it passes the star. */
function continues(cursor: Cursor): boolean {
  for (; cursor.advance(); cursor.skipLine()) {
    if (!cursor.skip("*")) return true;
    if (cursor.peek() !== STAR) break;
  }
  return false;
}

function splitEntries(text: string): string[] {
  return (text.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((entry) => entry.trim()).filter(Boolean);
}

/** Matches a parameter with the comma before it. Its value, with any quotes, is the first group. */
const parameterPattern = (name: string): RegExp => new RegExp(`,\\s*${name}\\s*=\\s*("[^"]*"|[^,\\r\\n]*)`, "i");

const unquote = (text: string): string => text.trim().replace(/^"(.*)"$/, "$1");

class Deck {
  private readonly root = new Scope();
  private readonly parts = new Map<string, Scope>();
  private readonly instances = new Map<string, Instance>();
  private readonly skipped = new Set<string>();
  private scope = this.root;
  /** Reads a data line of the last keyword. */
  private readLine: (cursor: Cursor) => void = (cursor) => {
    throw cursor.expected("a keyword such as *HEADING or *NODE");
  };
  private includes = 0;

  /** The deck, with the text of each included file in its place. */
  private readonly text = new Recording();
  /** Places in that text: the sets of an earlier run, and the end of the last instance. */
  private readonly stale: [number, number][] = [];
  private assemblyEnd = 0;
  /** Is told the place in that text after the last keyword, and after each of its data lines. */
  private reach: (end: number) => void = () => {};
  private readonly needs = new Set<string>();
  private system: ((point: readonly number[]) => number[]) | undefined;

  constructor(
    private readonly file: TextFile,
    private readonly notes: Notes,
  ) {}

  read(): Mesh {
    const { cursor } = this.readFile(this.file.name, 0);
    const { skipped, parts, root } = this;
    const keywords = `${[...skipped].slice(0, 12).join(", ")}${skipped.size > 12 ? " and more" : ""}`;
    if (skipped.size > 0) leaveOut(this.notes, keywords, `keywords left out: ${keywords}`);
    // A file of parts alone, as mesh generators write it, has each of them once.
    const unplaced = [...parts].map(([name, part]): Instance => ({ name, part, own: new Scope(), placement: [] }));
    const placed = this.instances.size > 0 ? [...this.instances.values()] : unplaced;
    // F3D4 is a tetrahedron in CalculiX. In Abaqus it is a face of a cavity, whose fluid needs this keyword.
    for (const block of skipped.has("*FLUIDPROPERTY") ? [root, ...parts.values()].flatMap(({ blocks }) => blocks) : [])
      if (/^F3D4$/i.test(block.name)) block.type = typeOf("quadrilateral");
    return assemble(placed, root, this.assemblyEnd, cursor, this.notes, (stretches) =>
      abaqusOriginal(this.text, stretches, this.stale, [...this.needs]),
    );
  }

  private readFile(name: string, depth: number): Source {
    const bytes = new Recording();
    const file = { name, encoding: this.file.encoding };
    return new Cursor(file, bytes.record(readText(file)), { delimiters: "," }).use((cursor) => {
      const source = { cursor, bytes, depth, copied: 0 };
      for (;;) {
        if (continues(cursor)) {
          this.readLine(cursor);
          cursor.skipLine();
          this.reach(this.placeOf(source));
        } else if (cursor.has(1)) this.readKeyword(source);
        else break;
      }
      this.text.append(bytes.slice(source.copied, bytes.length));
      return source;
    });
  }

  /** The place in the text of the deck of a byte of the file that is being read. */
  private placeOf({ cursor, copied }: Source, offset = cursor.offset): number {
    return this.text.length + offset - copied;
  }

  private readKeyword(source: Source): void {
    const { cursor } = source;
    const start = cursor.offset - 1;
    const nextLine = (): string => {
      const begin = cursor.offset;
      cursor.passRest();
      return source.bytes.quote(begin, cursor.offset);
    };
    let text = nextLine();
    // A keyword's line that ends in a comma goes on, but some writers leave one at its true end.
    let end = cursor.offset;
    while (
      text.endsWith(",") &&
      text.length < 1 << 16 &&
      cursor.advance() &&
      /[a-z]/i.test(String.fromCharCode(cursor.peek()))
    ) {
      text += nextLine();
      end = cursor.offset;
    }
    const squeeze = (word: string): string => word.replace(/\s/g, "").toUpperCase();
    // The names that kerf does not use, such as those of materials, may be in any encoding.
    const isUsed = NAMING.test(squeeze(text.split(",")[0])) || parameterPattern("INPUT").test(text);
    const [spelt = "", ...entries] = splitEntries(cursor.decode(bytesOf(isUsed ? text : text.split(",")[0])));
    const parameters = new Map(
      entries.map((entry) => [squeeze(entry.split("=")[0]), unquote(entry.replace(/^[^=]*=?/, ""))]),
    );
    const [keyword, quoted] = [squeeze(spelt), source.bytes.quote(start, end)];
    if (keyword !== "INCLUDE") {
      this.begin(keyword, parameters, cursor, this.placeOf(source, start), quoted);
    }
    const input = parameters.get("INPUT");
    if (input === undefined) {
      if (cursor.offset === end) cursor.skipLine();
      this.reach(this.placeOf(source));
      return;
    }
    const found = this.find(input, cursor);
    if (MESH_INPUTS.test(keyword) && typeof found !== "string") throw found;
    if (typeof found !== "string" || !(MESH_INPUTS.test(keyword) || OTHER_INPUTS.test(keyword))) {
      this.needs.add(input);
      return;
    }
    if (source.depth === DEEPEST_INCLUDE || ++this.includes > MOST_INCLUDES)
      throw cursor.error(`files may be included ${DEEPEST_INCLUDE} deep, and ${MOST_INCLUDES} times in all`);
    const write = (line: string): void => this.text.append([bytesOf(line)]);
    this.text.append(source.bytes.slice(source.copied, start));
    if (keyword !== "INCLUDE") write(`${quoted.replace(parameterPattern("INPUT"), "")}\n`);
    this.readFile(found, source.depth + 1);
    if (this.text.lineBreakAt(this.text.length)) {
      write("\n");
      this.reach(this.text.length);
    }
    // Abaqus takes a blank line for data, so the end of the keyword's line goes too.
    if (cursor.offset === end) cursor.skipLine();
    source.copied = cursor.offset;
  }

  /**
   * Abaqus looks for a file from the job's folder, and kerf then also from that of the file that names it. It must be in that
   * folder or below, so that a deck cannot make kerf show what other files hold.
   */
  private find(input: string, cursor: Cursor): string | KerfError {
    const path = input.replaceAll("\\", "/");
    if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)|\0/i.test(path))
      return cursor.error(`an included file must be in the folder of this one or below it, but ${show(input)} is not`);
    // A pipe has no folder, so what it includes is in the current one.
    const names = [this.file.name, cursor.file.name].map((from) =>
      isShareable(from) ? from.replace(/[^/\\]*$/, "") + path : path,
    );
    return (
      names.find((name) => exists(name) && isShareable(name)) ??
      cursor.error(`the included file ${show(input)} is not there`)
    );
  }

  /** The keyword is at `start` in the text of the deck, and `quoted` has its bytes. */
  private begin(keyword: string, parameters: Parameters, cursor: Cursor, start: number, quoted: string): void {
    const needed = (name: string): string => {
      const value = parameters.get(name);
      if (value) return value;
      throw cursor.error(`*${keyword} needs the parameter ${name}`);
    };
    if (GENERATORS.test(keyword) || (keyword === "NODE" && !/^R?$/i.test(parameters.get("SYSTEM") ?? "")))
      throw cursor.error(
        `kerf does not carry out *${keyword}${keyword === "NODE" ? " with SYSTEM" : ""}; have Abaqus/CAE import the file and write it again`,
      );
    this.readLine = () => {};
    this.reach = () => {};
    if (keyword === "ELSET" && PART_NAME.test(needed("ELSET"))) this.beginStale(start);
    if (keyword === "INSTANCE" || keyword === "ENDINSTANCE")
      this.reach = (end) => {
        this.assemblyEnd = end;
      };
    if (/^(END)?(PART|INSTANCE)$/.test(keyword)) this.system = undefined;
    if (keyword === "NODE") {
      const set = parameters.get("NSET") ? this.scope.set(needed("NSET"), "nodeSets") : undefined;
      this.readLine = (line) => this.readNode(line, set);
    } else if (keyword === "NSET" && parameters.get("NSET") && !parameters.has("ELSET"))
      this.beginSet(needed("NSET"), "nodeSets", parameters, cursor);
    else if (keyword === "ELEMENT") this.beginElements(needed("TYPE"), parameters.get("ELSET"), cursor);
    else if (keyword === "ELSET") this.beginSet(needed("ELSET"), "sets", parameters, cursor);
    else if (keyword === "PART") {
      this.scope = new Scope();
      this.parts.set(needed("NAME").toUpperCase(), this.scope);
    } else if (keyword === "INSTANCE")
      this.beginInstance(needed("NAME"), parameterPattern("NAME").exec(quoted)?.[1], needed("PART"), cursor);
    else if (keyword === "ENDPART" || keyword === "ENDINSTANCE") this.scope = this.root;
    else if (keyword === "SYSTEM") this.beginSystem();
    else if (!/^(HEADING|PREPRINT|(END)?ASSEMBLY|END|)$/.test(keyword)) this.skipped.add(`*${keyword}`);
  }

  private beginStale(start: number): void {
    const span: [number, number] = [start, start];
    this.stale.push(span);
    this.reach = (end) => {
      span[1] = end;
    };
  }

  /** Without data lines it goes back to the global system. */
  private beginSystem(): void {
    const values: number[] = [];
    this.system = undefined;
    this.readLine = (line) => {
      if (values.length > 0) values.length = 6;
      do values.push(line.peek() === COMMA ? 0 : line.coordinate());
      while (nextEntry(line));
      this.system = localSystem([...values]);
      if (this.system([0, 0, 0]).some(Number.isNaN)) throw line.error("the points of *SYSTEM do not span its axes");
    };
  }

  /** Coordinates that are left out are 0, and what follows them is a normal. */
  private readNode(cursor: Cursor, set?: NamedSet): void {
    const { scope } = this;
    const tag = cursor.integer("the number of a node", 1);
    if (scope.nodeIndex.get(tag) >= 0) throw cursor.error(`node ${tag} is defined twice`);
    scope.nodeIndex.set(tag, scope.nodeTags.length);
    scope.nodeTags.push(tag);
    set?.tags.push(tag);
    for (let axis = 0; axis < 3; axis++) {
      const isGiven = nextEntry(cursor) && cursor.peek() !== COMMA;
      scope.coordinates.push(isGiven ? cursor.coordinate() : 0);
    }
    const { data, length } = scope.coordinates;
    if (this.system) data.set(this.system([...data.subarray(length - 3, length)]), length - 3);
  }

  private beginElements(name: string, setName: string | undefined, cursor: Cursor): void {
    const type = typeNamed(name);
    const block: Block = { type, name, place: cursor.place, rows: new List(Int32Array), ends: new List(Int32Array) };
    this.scope.blocks.push(block);
    if (setName) this.scope.set(setName).blocks.push(block);
    const { rows, ends } = block;
    const { scope } = this;
    this.reach = (end) => {
      scope.end = end;
    };
    const isLink = mayBeGrounded(name);
    this.readLine = (line) => {
      const start = rows.length;
      rows.push(line.integer("the number of an element", 1));
      for (let before = start; ; before = rows.length) {
        for (let more = before > start || nextEntry(line); more; more = nextEntry(line)) {
          if (!isLink || (line.peek() !== COMMA && !line.accept("0"))) rows.push(this.readCorner(line));
        }
        const count = rows.length - start - 1;
        if (!type || isLink || count === type.numNodes || (count > type.numNodes && rows.length - before !== FULL_LINE))
          break;
        // No writer breaks the row of a line, so a short one is no start of a longer.
        if (type.dimension < 2 || !continues(line))
          throw line.error(`element ${rows.data[start]} has ${count} nodes, but the type ${name} has ${type.numNodes}`);
      }
      ends.push(rows.length);
    };
  }

  /** A spring, a mass or a connector of an assembly has nodes of instances, such as `Bolt-1.12`. */
  private readCorner(cursor: Cursor): number {
    const isNamed = cursor.hasWord() && (cursor.peek() > NINE || cursor.peek() === QUOTE);
    if (!isNamed || this.scope !== this.root || this.instances.size === 0)
      return cursor.integer("a node of an element", 1);
    let entry = cursor.word();
    while (/^"[^"]*$/.test(entry) && cursor.hasWord() && cursor.peek() !== COMMA && entry.length < LONGEST_NAME)
      entry += ` ${cursor.word()}`;
    const [, name = "", tag] = /^(.*)\.(\d+)$/.exec(entry.replaceAll('"', "")) ?? [];
    const instance = this.instances.get(name.toUpperCase());
    if (!instance) throw cursor.error(`expected a node, or an instance, a dot and its node, but found ${show(entry)}`);
    return -this.root.borrowed.push({ instance, tag: Number(tag) });
  }

  private beginSet(name: string, kind: SetKind, parameters: Parameters, cursor: Cursor): void {
    const owner = parameters.get("INSTANCE");
    const instance = owner === undefined ? undefined : this.instances.get(owner.toUpperCase());
    if (owner !== undefined && !instance) throw cursor.error(`no instance is named ${show(owner)}`);
    const { scope } = this;
    const set = (instance?.own ?? scope).set(name, kind);
    this.readLine = (line) => {
      if (parameters.has("GENERATE")) {
        const first = line.integer("the start of a range", 1);
        nextEntry(line);
        set.ranges.push([
          first,
          line.integer("the end of a range", first),
          nextEntry(line) ? line.integer("a step", 1) : 1,
        ]);
        return;
      }
      for (const entry of splitEntries(line.rest()).map((quoted) => quoted.replaceAll('"', ""))) {
        // In an assembly, an entry may begin with the name of an instance and a dot.
        const dot = entry.indexOf(".");
        const other =
          dot > 0 && scope === this.root ? this.instances.get(entry.slice(0, dot).toUpperCase()) : undefined;
        const [target, member] = other ? [other.own.set(name, kind), entry.slice(dot + 1)] : [set, entry];
        if (/^\d+(\s+\d+)*$/.test(member)) for (const tag of member.split(/\s+/)) target.tags.push(Number(tag));
        else target.subsets.add(member.toUpperCase());
      }
    };
  }

  /** Its first data line is a translation, and its second a rotation. */
  private beginInstance(name: string, spelt: string | undefined, partName: string, cursor: Cursor): void {
    const part = this.parts.get(partName.toUpperCase());
    if (!part) throw cursor.error(`no part is named ${show(partName)}`);
    const instance: Instance = {
      name,
      spelt,
      part,
      own: new Scope(),
      placement: [],
    };
    this.instances.set(name.toUpperCase(), instance);
    this.scope = instance.own;
    this.readLine = (line) => {
      const values: number[] = [];
      do values.push(line.coordinate());
      while (nextEntry(line));
      const isTurn = values.length === 7 && values.slice(0, 3).some((value, axis) => value !== values[axis + 3]);
      if (values.length > 3 && !isTurn)
        throw line.error("expected a translation, or two points of an axis and an angle");
      instance.placement.push(values);
    };
  }
}

export function readAbaqus(file: TextFile, notes: Notes): Mesh {
  return new Deck(file, notes).read();
}
