// The attribute that holds the weights of edges, in formats whose edges have named attributes.

import { invalid, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { weightAmong } from "../../model/named.js";
import type { Notes } from "../reading.js";
import { type EdgeListOptions, weightsInDoubt } from "../tables/edge-columns.js";
import { mayBeAmount, STRENGTH, wordsIn } from "../tables/names.js";
import { parseNumber } from "../text/scanner.js";

const MOST_NAMED = 8;

export class WeightAttribute {
  private name = "weight";
  private isChosen = false;
  private isFound = false;
  private readonly others = new Set<string>();

  constructor(private readonly options: EdgeListOptions) {
    const { weightColumn = "weight" } = options;
    if (typeof weightColumn !== "string") throw invalid("weightColumn", "the name of an attribute", weightColumn);
    this.name = weightColumn;
  }

  /** Considers attributes that hold numbers. Returns whether one of them now holds the weights in place of another. */
  choose(keys: readonly string[]): boolean {
    const best = this.options.weightColumn === undefined && weightAmong(this.isChosen ? [this.name, ...keys] : keys);
    const isOther = best && best.toLowerCase() !== this.name.toLowerCase();
    if (best) [this.name, this.isChosen] = [best, true];
    return Boolean(isOther);
  }

  is(key: string): boolean {
    return this.options.weighted !== false && key.toLowerCase() === this.name.toLowerCase();
  }

  /** The weight that a value spells. `place` words an error. */
  parse(text: string, place: { error(message: string): KerfError }): number {
    this.isFound = true;
    const weight = parseNumber(text.trim());
    if (weight >= 0 && weight < Infinity) return weight;
    throw place.error(
      `the weight of an edge must be a finite number of at least 0, but is ${show(text)}; --unweighted leaves the weights out`,
    );
  }

  /** Notes another attribute that holds numbers. */
  passOver(key: string): void {
    if (this.others.size < MOST_NAMED && mayBeAmount(key)) this.others.add(key);
  }

  conclude(file: string, notes: Notes): void {
    const { weightColumn, weighted } = this.options;
    const others = [...this.others].map(show).join(", ");
    if (this.isFound) notes.remark(`the weights of the edges are their attribute ${show(this.name)}`);
    else if (weightColumn !== undefined || weighted)
      throw new KerfError(
        "INVALID_ARGUMENT",
        `no edge of ${file} has the attribute ${show(this.name)}${others && `; they have ${others}`}`,
      );
    else if (weighted === undefined && [...this.others].some((key) => STRENGTH.test(wordsIn(key))))
      throw weightsInDoubt(file, others);
    else if (others) notes.remark(`every edge weighs 1; --weight-column can name one of ${others}`);
  }
}
