// The charts of a report, as SVG. Where there are more parts than a chart has room for, runs of them share a mark.

import { greatest, range } from "../core/arrays.js";
import { amount } from "../mesh/metrics-text.js";
import type { Traffic } from "./traffic.js";
import { colorOf } from "./viewer.js";

const MOST_BARS = 256;
const MOST_ROWS = 128;

/** The parts that mark `i` stands for, when each stands for `run` of them. */
function nameOf(i: number, run: number, k: number): string {
  return run === 1 ? `part ${i}` : `parts ${i * run} to ${Math.min((i + 1) * run, k) - 1}`;
}

const svg = (width: number, height: number, label: string, marks: readonly string[]): string =>
  `<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}">${marks.join("")}</svg>`;

/** A bar for each part, and a line at its limit. A run of parts shows the one that is fullest. */
export function loadChart(loads: Float64Array, limits: Float64Array): string {
  const [k, width, height, top] = [loads.length, 512, 150, 16];
  const run = Math.ceil(k / MOST_BARS);
  const count = Math.ceil(k / run);
  const [step, scale] = [width / count, height / (Math.max(greatest(loads), greatest(limits)) || 1)];
  const y = (load: number): string => (top + height - load * scale).toFixed(1);
  const marks = Array.from(range(count), (i) => {
    const members = range(Math.min(run, k - i * run)).map((member) => i * run + member);
    const part = members.reduce((best, other) =>
      loads[other] - limits[other] > loads[best] - limits[best] ? other : best,
    );
    const [x, size, fill] = [(i * step).toFixed(1), (0.9 * step).toFixed(1), `rgb(${colorOf(part)})`];
    const title = `part ${part}: ${amount(loads[part])} of ${amount(limits[part])}`;
    const bar = `<rect x="${x}" y="${y(loads[part])}" width="${size}" height="${(loads[part] * scale).toFixed(1)}" fill="${fill}"`;
    return `${bar}${loads[part] > limits[part] ? ' class="over"' : ""}><title>${title}</title></rect><path class="limit" d="M${x} ${y(limits[part])}h${step.toFixed(1)}"/>`;
  });
  const labels = [
    `<text y="11">limit ${amount(greatest(limits))}, heaviest ${amount(greatest(loads))}</text>`,
    `<text y="${top + height + 14}">part 0</text><text x="${width}" y="${top + height + 14}" text-anchor="end">${k - 1}</text>`,
  ];
  return svg(width, top + height + 18, "The load of each part against its limit", [...marks, ...labels]);
}

/** The side of the communication matrix, and its margins on the left and above. */
const [SIDE, LEFT, TOP] = [380, 62, 44];

/** The root keeps small amounts apart, and the least is still to be seen. */
const opacityOf = (share: number): string => (0.15 + 0.85 * Math.sqrt(share)).toFixed(2);

/** Up to eight round numbers of parts along each axis. A part is `step` wide. */
function axesOf(k: number, step: number): string[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(k / 8, 1)));
  const gap = power * ([1, 2, 5].find((factor) => k <= 8 * factor * power) ?? 10);
  const ticks = Array.from(range(Math.ceil(k / gap)), (i) => {
    const [x, y] = [LEFT, TOP].map((margin) => (margin + (i * gap + 0.5) * step).toFixed(1));
    return `<path class="tick" d="M${x} ${TOP}v-4M${LEFT} ${y}h-4"/><text x="${x}" y="${TOP - 8}" text-anchor="middle">${i * gap}</text><text x="${LEFT - 7}" y="${y}" dy="4" text-anchor="end">${i * gap}</text>`;
  });
  return [
    ...ticks,
    `<text x="${LEFT + SIDE / 2}" y="14" text-anchor="middle">to part</text>`,
    `<text transform="translate(12 ${TOP + SIDE / 2}) rotate(-90)" text-anchor="middle">from part</text>`,
  ];
}

/** A bar of the shades. By the root, its middle stands for a quarter of the most. */
function scaleOf(most: number): string[] {
  const x = LEFT + SIDE + 12;
  const stops = [1, 0].map((share) => `<stop offset="${1 - share}" stop-opacity="${opacityOf(share)}"/>`);
  const labels = [1, 0.25, 0].map((share) => {
    const value = share === 1 ? most : Number((share * most).toPrecision(3));
    const text = amount(value).length > 6 ? value.toExponential(1) : amount(value);
    return `<text class="scale" x="${x + 16}" y="${TOP + SIDE * (1 - Math.sqrt(share))}" dy="4">${text}</text>`;
  });
  return [
    `<linearGradient id="shades" x2="0" y2="1">${stops.join("")}</linearGradient>`,
    `<path d="M${x} ${TOP}h12v${SIDE}h-12z" fill="url(#shades)"/>`,
    ...labels,
  ];
}

/** Senders down and receivers across. Darker is more. */
export function trafficChart(traffic: Traffic, k: number): string {
  const run = Math.ceil(k / MOST_ROWS);
  const side = Math.ceil(k / run);
  const sums = new Float64Array(side * side);
  traffic.forEach((from, to, sent) => {
    if (from !== to) sums[Math.floor(from / run) * side + Math.floor(to / run)] += sent;
  });
  const most = greatest(sums);
  const marks = Array.from(
    range(sums.length).filter((cell) => sums[cell] > 0),
    (cell) => {
      const [from, to] = [Math.floor(cell / side), cell % side];
      const title = `${nameOf(from, run, k)} → ${nameOf(to, run, k)}: ${amount(sums[cell])}`;
      return `<rect x="${to}" y="${from}" width="1" height="1" opacity="${opacityOf(sums[cell] / most)}"><title>${title}</title></rect>`;
    },
  );
  return svg(512, TOP + SIDE + 8, "The communication matrix", [
    `<path class="ground" d="M${LEFT} ${TOP}h${SIDE}v${SIDE}h-${SIDE}z"/>`,
    `<g transform="translate(${LEFT} ${TOP}) scale(${SIDE / side})">${marks.join("")}</g>`,
    ...axesOf(k, SIDE / side / run),
    ...(most > 0 ? scaleOf(most) : []),
  ]);
}
