// Reads the keywords of an Abaqus or CalculiX input file that define the mesh (Abaqus Keywords Guide). Each part has its own
// numbers for nodes and elements, and abaqus-model.ts puts the parts in their places.

import { List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { Mesh } from "../../model/mesh.js";
import { exists, isShareable } from "../files.js";
import type { Notes } from "../reading.js";
import { readText } from "../text/streams.js";
import { typeNamed } from "./abaqus-elements.js";
import { assemble, type Block, type Instance, Scope } from "./abaqus-model.js";
import { Cursor } from "./cursor.js";

const [QUOTE, STAR, COMMA, NINE] = [34, 42, 44, 57];
/** A line may have so many entries, and the rest of an element then follows on the next. */
const FULL_LINE = 16;
const LONGEST_NAME = 256;
const [DEEPEST_INCLUDE, MOST_INCLUDES] = [8, 1000];
/** Keywords that make or move nodes and elements by a rule. */
const GENERATORS = /^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT|SYMMETRICMODELGENERATION)$/;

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

  constructor(private readonly notes: Notes) {}

  read(name: string): Mesh {
    return this.open(name).use((cursor) => {
      this.readFile(cursor, 0);
      if (this.skipped.size > 0)
        this.notes.remark(
          `keywords left out: ${[...this.skipped].slice(0, 12).join(", ")}${this.skipped.size > 12 ? " and more" : ""}`,
        );
      // A file of parts alone, as mesh generators write it, has each of them once.
      const unplaced = [...this.parts].map(
        ([name, part]): Instance => ({ name, part, own: new Scope(), placement: [] }),
      );
      const placed = this.instances.size > 0 ? [...this.instances.values()] : unplaced;
      return assemble(placed, this.root, cursor, this.notes);
    });
  }

  private open(name: string): Cursor {
    return new Cursor(name, readText(name), { delimiters: "," });
  }

  private readFile(cursor: Cursor, depth: number): void {
    for (;;) {
      if (continues(cursor)) {
        this.readLine(cursor);
        cursor.skipLine();
      } else if (cursor.has(1)) this.readKeyword(cursor, depth);
      else return;
    }
  }

  private readKeyword(cursor: Cursor, depth: number): void {
    let text = cursor.rest();
    // A keyword's line that ends in a comma goes on, but some writers leave one at its true end.
    while (
      text.endsWith(",") &&
      text.length < 1 << 16 &&
      cursor.advance() &&
      /[a-z]/i.test(String.fromCharCode(cursor.peek()))
    )
      text += cursor.rest();
    const [spelt = "", ...entries] = splitEntries(text);
    const squeeze = (word: string): string => word.replace(/\s/g, "").toUpperCase();
    const parameters = new Map(
      entries.map((entry) => [squeeze(entry.split("=")[0]), unquote(entry.replace(/^[^=]*=?/, ""))]),
    );
    const keyword = squeeze(spelt);
    if (keyword !== "INCLUDE") this.begin(keyword, parameters, cursor);
    const input = /^(INCLUDE|NODE|ELEMENT)$/.test(keyword) ? parameters.get("INPUT") : undefined;
    if (input !== undefined) this.include(input, cursor, depth);
  }

  /** A file may name only those in its own folder or below, so that it cannot make kerf show what other files hold. */
  private include(input: string, cursor: Cursor, depth: number): void {
    const path = input.replaceAll("\\", "/");
    if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)|\0/i.test(path))
      throw cursor.error(`an included file must be in the folder of this one or below it, but ${show(input)} is not`);
    if (depth === DEEPEST_INCLUDE || ++this.includes > MOST_INCLUDES)
      throw cursor.error(`files may be included ${DEEPEST_INCLUDE} deep, and ${MOST_INCLUDES} times in all`);
    // A pipe has no folder, so what it includes is in the current one.
    const name = isShareable(cursor.name) ? cursor.name.replace(/[^/\\]*$/, "") + path : path;
    if (!exists(name) || !isShareable(name)) throw cursor.error(`the included file ${show(input)} is not there`);
    this.open(name).use((inner) => this.readFile(inner, depth + 1));
  }

  private begin(keyword: string, parameters: Parameters, cursor: Cursor): void {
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
    if (keyword === "NODE") this.readLine = (line) => this.readNode(line);
    else if (keyword === "ELEMENT") this.beginElements(needed("TYPE"), parameters.get("ELSET"), cursor);
    else if (keyword === "ELSET") this.beginSet(needed("ELSET"), parameters, cursor);
    else if (keyword === "PART") {
      this.scope = new Scope();
      this.parts.set(needed("NAME").toUpperCase(), this.scope);
    } else if (keyword === "INSTANCE") this.beginInstance(needed("NAME"), needed("PART"), cursor);
    else if (keyword === "ENDPART" || keyword === "ENDINSTANCE") this.scope = this.root;
    else if (keyword === "SYSTEM")
      this.readLine = () => this.notes.warn("*SYSTEM is not carried out, so nodes keep their local coordinates");
    else if (!/^(HEADING|PREPRINT|(END)?ASSEMBLY|END|)$/.test(keyword)) this.skipped.add(`*${keyword}`);
  }

  /** Coordinates that are left out are 0, and what follows them is a normal. */
  private readNode(cursor: Cursor): void {
    const { scope } = this;
    const tag = cursor.integer("the number of a node", 1);
    if (scope.nodeIndex.get(tag) >= 0) throw cursor.error(`node ${tag} is defined twice`);
    scope.nodeIndex.set(tag, scope.nodeTags.length);
    scope.nodeTags.push(tag);
    for (let axis = 0; axis < 3; axis++) {
      const isGiven = nextEntry(cursor) && cursor.peek() !== COMMA;
      scope.coordinates.push(isGiven ? cursor.coordinate() : 0);
    }
  }

  private beginElements(name: string, setName: string | undefined, cursor: Cursor): void {
    const type = typeNamed(name);
    if (!type) {
      this.notes.warn(`elements of the type ${show(name)} are left out, because kerf does not know their shape`);
      return;
    }
    const block: Block = { type, name, place: cursor.place, rows: new List(Int32Array), ends: new List(Int32Array) };
    this.scope.blocks.push(block);
    if (setName) this.scope.set(setName).blocks.push(block);
    const { rows, ends } = block;
    this.readLine = (line) => {
      const start = rows.length;
      for (;;) {
        const before = rows.length;
        do rows.push(rows.length === start ? line.integer("the number of an element", 1) : this.readCorner(line));
        while (nextEntry(line));
        const count = rows.length - start - 1;
        if (count === type.numNodes || (count > type.numNodes && rows.length - before !== FULL_LINE)) break;
        if (!continues(line))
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

  private beginSet(name: string, parameters: Parameters, cursor: Cursor): void {
    const owner = parameters.get("INSTANCE");
    const instance = owner === undefined ? undefined : this.instances.get(owner.toUpperCase());
    if (owner !== undefined && !instance) throw cursor.error(`no instance is named ${show(owner)}`);
    const { scope } = this;
    const set = (instance?.own ?? scope).set(name);
    this.readLine = (line) => {
      if (parameters.has("GENERATE")) {
        const first = line.integer("the first element of a range", 1);
        nextEntry(line);
        set.ranges.push([
          first,
          line.integer("the last element of a range", first),
          nextEntry(line) ? line.integer("a step", 1) : 1,
        ]);
        return;
      }
      for (const entry of splitEntries(line.rest()).map((quoted) => quoted.replaceAll('"', ""))) {
        // In an assembly, an entry may begin with the name of an instance and a dot.
        const dot = entry.indexOf(".");
        const other =
          dot > 0 && scope === this.root ? this.instances.get(entry.slice(0, dot).toUpperCase()) : undefined;
        const [target, member] = other ? [other.own.set(name), entry.slice(dot + 1)] : [set, entry];
        if (/^\d+(\s+\d+)*$/.test(member)) for (const tag of member.split(/\s+/)) target.tags.push(Number(tag));
        else target.subsets.add(member.toUpperCase());
      }
    };
  }

  /** Its first data line is a translation, and its second a rotation. */
  private beginInstance(name: string, partName: string, cursor: Cursor): void {
    const part = this.parts.get(partName.toUpperCase());
    if (!part) throw cursor.error(`no part is named ${show(partName)}`);
    const instance: Instance = { name, part, own: new Scope(), placement: [] };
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

export function readAbaqus(name: string, notes: Notes): Mesh {
  return new Deck(notes).read(name);
}
