// The file of gpmetis's -tpwgts. A line is `parts[:weights] = share`, where both are a number or a range `from-to`. What
// is left of the whole goes evenly to the parts that no line names.

import { show } from "../../core/checks.js";
import { textFile } from "../text/encoding.js";
import { parseNumber, Scanner } from "../text/scanner.js";

const LINE = /^(\d+)(?:-(\d+))?(?::(\d+)(?:-(\d+))?)?=(.+)$/;

/** The share of each of `dimensions` weights for each of k parts in turn. */
export function readTargetWeights(name: string, k: number, dimensions: number): Float64Array {
  const shares = new Float64Array(k * dimensions).fill(Number.NaN);
  return Scanner.open(textFile(name), (scanner) => {
    for (; scanner.startLine(true); scanner.skipLine()) {
      let text = "";
      while (scanner.hasToken() && text.length < 200) text += scanner.word();
      const [, first, last = first, firstWeight, lastWeight = firstWeight ?? dimensions - 1, value] =
        LINE.exec(text) ?? [];
      const share = parseNumber(value ?? "");
      if (!(share >= 0 && share <= 1))
        throw scanner.error(`expected a line such as "0-3 = 0.1", with a share from 0 to 1, but found ${show(text)}`);
      if (+first > +last || +last >= k)
        throw scanner.error(`expected parts from 0 to ${k - 1}, but found ${show(text)}`);
      if (+(firstWeight ?? 0) > +lastWeight || +lastWeight >= dimensions)
        throw scanner.error(`expected weights from 0 to ${dimensions - 1}, but found ${show(text)}`);
      for (let part = +first; part <= +last; part++)
        shares.fill(share, part * dimensions + +(firstWeight ?? 0), part * dimensions + +lastWeight + 1);
    }
    for (let d = 0; d < dimensions; d++) {
      const named = shares.filter((share, i) => i % dimensions === d && !Number.isNaN(share));
      const total = named.reduce((sum, share) => sum + share, 0);
      if (named.length < k ? total >= 1 : total === 0)
        throw scanner.error(`the shares sum to ${total}, which leaves parts with nothing`);
      const [rest, scale] = [(1 - total) / (k - named.length), named.length < k ? 1 : total];
      for (let i = d; i < shares.length; i += dimensions)
        shares[i] = Number.isNaN(shares[i]) ? rest : shares[i] / scale;
    }
    return shares;
  });
}
