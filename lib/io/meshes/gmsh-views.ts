// The sections $NodeData and $ElementData, each of which is a step of a view, or one partition's share of that.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { CELL_TYPES } from "../../model/cell-types.js";
import type { Field } from "../../model/fields.js";
import type { Draft } from "./gmsh-draft.js";
import { unquote } from "./gmsh-source.js";
import { leaveOut } from "./original.js";
import { TagIndex } from "./tag-index.js";

/** The names of the views in which kerf stores a number for each element. */
export const PART_VIEW = "kerf:part";
export const WEIGHT_VIEW = "kerf:weight";

/** A field has room for every node or element. All fields may have so many missing values, and so many for each given one. */
const [MOST_GAPS, GAPS_PER_VALUE] = [1 << 24, 64];

type Kind = "NodeData" | "ElementData";

interface Step extends Omit<Field, "type" | "values"> {
  readonly kind: Kind;
  readonly tags: List<Float64Array>;
  readonly rows: List<Float64Array>;
}

const isOwn = (kind: Kind, name: string): boolean =>
  kind === "ElementData" && (name === PART_VIEW || name === WEIGHT_VIEW);

export class Views {
  /** Whether the last section was one of kerf's own. */
  wasOwn = false;
  private readonly steps = new Map<string, Step>();
  private elementIndex: TagIndex | undefined;

  constructor(private readonly draft: Draft) {}

  /** Returns false if the section has a fault. That costs only the view, unless it is one of kerf's own. */
  read(kind: Kind): boolean {
    const { draft } = this;
    let [name, key] = ["", ""];
    this.wasOwn = false;
    try {
      const count = draft.textCount("the number of string tags", 64);
      name = Array.from({ length: count }, () => unquote(draft.source.phrase()))[0] ?? "";
      this.wasOwn = isOwn(kind, name);
      const readTags = (): number[] =>
        Array.from({ length: draft.textCount("the number of tags", 64) }, () => draft.textNumber("a tag of a view"));
      const [[time = 0], [step, components, rows]] = [readTags(), readTags()];
      if (isOwn(kind, name) && components !== 1)
        throw draft.source.error(`the view ${name} must have 1 value for each element, but has ${components}`);
      if (draft.within("the number of components", components) === 0)
        throw draft.source.error("a view has no components");
      key = JSON.stringify([kind, name, step, time, components]);
      const head = { kind, name, components, ...((step !== 0 || time !== 0) && { time, step }) };
      const found = this.steps.get(key) ?? { ...head, tags: new List(Float64Array), rows: new List(Float64Array) };
      this.steps.set(key, found);
      this.readRows(found, draft.within("the number of rows", rows));
      return true;
    } catch (error) {
      if (!(error instanceof KerfError) || isOwn(kind, name)) throw error;
      this.steps.delete(key);
      draft.notes.warn(`the view ${show(name)} is left out, for a fault at ${error.message}`);
      return false;
    }
  }

  /** Hands the views to the draft, which must have all its nodes and elements. */
  finish(): void {
    const { draft } = this;
    let spare = MOST_GAPS;
    for (const step of this.steps.values()) {
      const { kind, tags: _, rows, ...head } = step;
      const count = kind === "NodeData" ? draft.numNodes : draft.elements.count;
      if (isOwn(kind, head.name)) {
        if (head.name === WEIGHT_VIEW) draft.weights ??= new Float64Array(count).fill(1);
        this.scatter(step, head.name === PART_VIEW ? draft.parts.data : (draft.weights as Float64Array));
      } else if (count * head.components > spare + GAPS_PER_VALUE * rows.length) {
        leaveOut(draft.notes, `the sparse view ${show(head.name)}`);
      } else {
        spare += GAPS_PER_VALUE * rows.length - count * head.components;
        const values = new Float64Array(count * head.components).fill(Number.NaN);
        if (!this.scatter(step, values))
          draft.notes.warn(`values of the view ${show(head.name)} for tags that are not in the file are left out`);
        (kind === "NodeData" ? draft.nodeData : draft.elementData).push({ ...head, type: "float64", values });
      }
    }
  }

  private readRows({ kind, name, components, tags, rows }: Step, count: number): void {
    const { source } = this.draft;
    const isChecked = isOwn(kind, name);
    for (let row = 0; row < count; row++) {
      tags.push(source.binary ? source.int("a tag") >>> 0 : source.size("a tag"));
      for (let i = 0; i < components; i++) rows.push(source.real("a value of a view", !isChecked));
      if (!isChecked) continue;
      const value = rows.data[rows.length - 1];
      if (name === PART_VIEW) this.draft.within("a part", value, MAX_COUNT);
      else if (!(value >= 0 && value < Infinity))
        throw source.error(`a weight must be finite and at least 0, but is ${value}`);
    }
  }

  /** Puts each row in the place of its tag, and says whether all had one. */
  private scatter({ kind, components, tags, rows }: Step, values: Float64Array | Int32Array): boolean {
    let isWhole = true;
    for (let row = 0; row < tags.length; row++) {
      const tag = tags.data[row];
      const place = kind === "NodeData" ? this.draft.nodeIndex.get(tag) : this.elementOf(tag, tags.length - row);
      isWhole &&= place >= 0;
      for (let i = 0; place >= 0 && i < components; i++)
        values[place * components + i] = rows.data[row * components + i];
    }
    return isWhole;
  }

  /** kerf writes the cells last and in order, which tells them apart even if their tags repeat. Otherwise a cell wins. */
  private elementOf(tag: number, fromEnd: number): number {
    const { count, tags, types } = this.draft.elements;
    if (tags.data[count - fromEnd] === tag) return count - fromEnd;
    if (!this.elementIndex) {
      const index = new TagIndex();
      for (let e = 0; e < count; e++) {
        if (CELL_TYPES[types.data[e]].dimension === this.draft.dimension || index.get(tags.data[e]) < 0)
          index.set(tags.data[e], e);
      }
      this.elementIndex = index;
    }
    return this.elementIndex.get(tag);
  }
}
