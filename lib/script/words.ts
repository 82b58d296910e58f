// One line of a script, as words, quoted strings and points.

import { show } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { parseNumber } from "../io/text/scanner.js";

const TOKEN = /\s*(?:"([^"]*)"|[“”]([^“”]*)[“”]|([(),]|[^\s"“”(),#]+)|#.*|$)/y;
const TRUTHS = { true: true, on: true, yes: true, 1: true, false: false, off: false, no: false, 0: false };

export function fault(message: string): KerfError {
  return new KerfError("INVALID_FILE", message);
}

export class Words {
  private readonly tokens: { text: string; isQuoted: boolean }[] = [];

  constructor(line: string) {
    for (TOKEN.lastIndex = 0; ; ) {
      const [whole, straight, curly, word] = TOKEN.exec(line) ?? [];
      if (whole === undefined) throw fault("a quote is never closed");
      const text = straight ?? curly ?? word;
      if (text === undefined) break;
      this.tokens.push({ text, isQuoted: word === undefined });
    }
  }

  get left(): number {
    return this.tokens.length;
  }

  /** A word or a quoted string. */
  text(what: string): string {
    if (this.left === 0 || (!this.tokens[0].isQuoted && /^[(),]$/.test(this.tokens[0].text))) throw this.expected(what);
    return this.tokens.shift()?.text as string;
  }

  /** Takes the next word if it is one of `choices`, in any letter case. */
  maybe<T extends string>(choices: readonly T[]): T | undefined {
    const [next] = this.tokens;
    const found = choices.find((choice) => !next?.isQuoted && choice.toLowerCase() === next?.text.toLowerCase());
    if (found !== undefined) this.tokens.shift();
    return found;
  }

  choice<T extends string>(choices: readonly T[]): T {
    const found = this.maybe(choices);
    if (found === undefined)
      throw this.expected(choices.length > 1 ? `one of ${choices.join(", ")}` : show(choices[0]));
    return found;
  }

  /** As many of `choices` as follow. */
  some<T extends string>(choices: readonly T[]): T[] {
    const all: T[] = [];
    for (let found = this.maybe(choices); found !== undefined; found = this.maybe(choices)) all.push(found);
    return all;
  }

  number(what: string, least = -Infinity, most = Infinity): number {
    const value = parseNumber(this.tokens[0]?.text ?? "");
    const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of at least ${least}` : "";
    if (!(value >= least && value <= most && Number.isFinite(value))) throw this.expected(what + range);
    this.tokens.shift();
    return value;
  }

  integer(what: string, least: number, most = 2 ** 30): number {
    if (!Number.isInteger(parseNumber(this.tokens[0]?.text ?? ""))) throw this.expected(`${what}, a whole number`);
    return this.number(what, least, most);
  }

  boolean(): boolean {
    return TRUTHS[this.choice(Object.keys(TRUTHS)) as keyof typeof TRUTHS];
  }

  /** (x,y,z) */
  point(): number[] {
    const point = ["(", ",", ","].map((mark) => this.choice([mark]) && this.number("a coordinate"));
    this.choice([")"]);
    return point as number[];
  }

  end(): void {
    if (this.left > 0) throw this.expected("the end of the line");
  }

  private expected(what: string): KerfError {
    return fault(`expected ${what}, but ${this.left > 0 ? `found ${show(this.tokens[0].text)}` : "the line ends"}`);
  }
}
