// One HTML page that needs nothing else. Whatever comes from the user passes through `escapeMarkup`.

import { deflate } from "pako";
import { range } from "../core/arrays.js";
import { escapeMarkup, toBase64 } from "../core/markup.js";
import { writeText } from "../io/text/streams.js";
import { type MeshMetrics, meshMetrics } from "../mesh/metrics.js";
import { metricTables } from "../mesh/metrics-text.js";
import type { Mesh } from "../model/mesh.js";
import { loadChart, trafficChart } from "./charts.js";
import { describeCutShare, MEANINGS, MESH_MEANINGS } from "./measures.js";
import { type Scene, sceneOf } from "./scene.js";
import type { Partitioned } from "./subject.js";
import { trafficOf } from "./traffic.js";
import { type SceneHead, viewerScript } from "./viewer.js";

type Table = readonly (readonly string[])[];

export interface Page extends Partitioned {
  readonly title: string;
  /** Rows of a name and a value. */
  readonly facts: Table;
  readonly cut: number;
  /** The weights of each part in turn, and their limits. */
  readonly partWeights: Float64Array;
  readonly limits: Float64Array;
}

const MOST_TABLE_ROWS = 1025;
const FEW_CUT_ENTRIES = 4000;
const STYLE = `
body { margin: 0 auto; padding: 1.5rem; max-width: 80rem; font: 15px/1.45 system-ui, sans-serif; color: #1d232b; background: #fff }
h1 { margin: 0 0 1rem; font-size: 1.5rem; overflow-wrap: anywhere }
h2 { margin: 1.4rem 0 0.4rem; font-size: 1rem }
main { display: grid; gap: 0 2rem; grid-template-columns: minmax(0, 5fr) minmax(0, 3fr) }
@media (max-width: 50rem) { main { display: block } }
figure { margin: 0 }
canvas { width: 100%; background: #f5f6f8; border-radius: 6px; touch-action: none; cursor: grab }
figcaption, p { margin: 0.2rem 0; color: #59626e; font-size: 0.9rem }
input { vertical-align: middle }
output { float: right; font-weight: 600 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.15rem 1rem 0.15rem 0; border-bottom: 1px solid #e4e7eb; text-align: right; vertical-align: baseline; font-weight: 400 }
th { color: #59626e }
th:first-child, .facts td, .meaning { text-align: left }
th { white-space: nowrap }
.meaning { color: #6b7480; font-size: 0.8rem }
.facts .meaning { display: block }
svg { width: 100%; max-width: 36rem; font-size: 13px; fill: #59626e }
.traffic g, stop { fill: #1f5fae; stop-color: #1f5fae; shape-rendering: crispEdges }
.ground { fill: #f5f6f8 }
.tick { stroke: #59626e }
.limit, .over { stroke: #c4281c; stroke-width: 1.5 }
details { margin-top: 1rem; overflow-x: auto }`;

/** Whole numbers from -2^17 to 2^17, where the longest side of the scene spans them all. */
function quantize({ positions }: Scene): { steps: Int32Array; isFlat: boolean; side: number; diagonal: number } {
  const [least, most] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
  for (let i = 0; i < positions.length; i++) {
    least[i % 3] = Math.min(least[i % 3], positions[i] / 2);
    most[i % 3] = Math.max(most[i % 3], positions[i] / 2);
  }
  const radius = Math.max(...most.map((end, a) => end - least[a]), 0) || 1;
  const steps = new Int32Array(positions.length).map((_, i) =>
    Math.round(2 ** 18 * ((positions[i] / 2 - least[i % 3] / 2 - most[i % 3] / 2) / radius)),
  );
  return {
    steps,
    isFlat: !(most[2] - least[2] > 1e-9 * radius),
    side: 2 * radius,
    diagonal: Math.max(Math.hypot(...most.map((end, a) => (end - least[a]) / radius)), 1),
  };
}

/** Each number becomes its difference from the one a stride before, and then the bytes of like rank go together. */
function pack(arrays: readonly (readonly [Int32Array, number])[]): Uint8Array {
  const count = arrays.reduce((total, [{ length }]) => total + length, 0);
  const planes = new Uint8Array(4 * count);
  let next = 0;
  for (const [numbers, stride] of arrays) {
    for (let i = 0; i < numbers.length; i++, next++) {
      const step = numbers[i] - (i < stride ? 0 : numbers[i - stride]);
      for (let rank = 0; rank < 4; rank++) planes[rank * count + next] = ((step << 1) ^ (step >> 31)) >>> (8 * rank);
    }
  }
  return deflate(planes, { level: 3 });
}

/** The first row is the head. With `explains`, each other row ends in what its measure means. */
function table(rows: Table, explains = false): string {
  const cell = (text: string, isHead: boolean): string =>
    isHead ? `<th>${escapeMarkup(text)}</th>` : `<td>${escapeMarkup(text)}</td>`;
  const lines = rows.slice(0, MOST_TABLE_ROWS).map((row, i) => {
    const meaning = explains ? `<td class="meaning">${MESH_MEANINGS[row[0]] ?? ""}</td>` : "";
    return `<tr>${row.map((text, j) => cell(text, j === 0 || i === 0)).join("")}${meaning}</tr>`;
  });
  const rest = rows.length > MOST_TABLE_ROWS ? `<p>${rows.length - MOST_TABLE_ROWS} more rows are left out.</p>` : "";
  return `<table>${lines.join("\n")}</table>${rest}`;
}

function factTable({ facts, subject, cut }: Page): string {
  const share = describeCutShare(subject, cut);
  const lines = facts.map(([name, value]) => {
    const text = escapeMarkup(name === "cut" && share ? `${value} (${share})` : value);
    const meaning = name in MEANINGS ? `<span class="meaning">${MEANINGS[name]}</span>` : "";
    return `<tr><th>${escapeMarkup(name)}</th><td>${text}${meaning}</td></tr>`;
  });
  return `<table class="facts">${lines.join("\n")}</table>`;
}

function* meshTables({ groups }: Mesh, metrics: MeshMetrics): Generator<string> {
  const { summary, duplicates, parts } = metricTables(metrics);
  yield `<h2>Metrics</h2>${table(summary, true)}<br>${table(duplicates, true)}`;
  yield `<details><summary>Each part</summary>${table(parts)}</details>`;
  if (groups.length === 0) return;
  const rows = groups.map(({ name, dimension, tag }) => [name, String(dimension), String(tag)]);
  yield `<details><summary>Physical groups</summary>${table([["name", "dimension", "tag"], ...rows])}</details>`;
}

function* formatPage(page: Page): Generator<string> {
  const { subject, k, partWeights, limits } = page;
  const scene = sceneOf(page);
  const { arity, corners, parts, raster } = scene;
  const { steps, isFlat, side, diagonal } = quantize(scene);
  const pointSize = arity > 1 ? 0 : raster ? 1 / side : Math.min(0.5 / Math.sqrt(parts.length), 0.015);
  const head: SceneHead = {
    numVertices: steps.length / 3,
    numItems: parts.length,
    arity,
    k,
    isFlat,
    diagonal,
    pointSize,
    // Many cut entries show by their number, and would hide the rest if they were larger.
    leastCutSize: parts.filter((part) => part < 0).length < FEW_CUT_ENTRIES ? 4 : 0,
  };
  const metrics = subject.mesh?.dimension ? meshMetrics(subject.mesh, page) : undefined;
  const [title, traffic] = [escapeMarkup(page.title), trafficOf(page, metrics)];
  const dimensions = partWeights.length / k;

  yield `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n`;
  yield `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">\n`;
  yield `<title>${title}</title>\n<style>${STYLE}</style>\n<h1>${title} in ${k} ${k === 1 ? "part" : "parts"}</h1>\n<main><div><figure>`;
  yield `<canvas width="1100" height="860" tabindex="0" role="img" aria-label="${scene.caption}"></canvas>`;
  yield `<figcaption><output></output>${scene.caption}<br>Drag to ${isFlat ? "move" : "turn, or with Shift to move"}. Scroll to zoom. `;
  yield `<label${raster ? " hidden" : ""}>Explode <input type="range" min="0" max="1.5" step="0.05" value="${isFlat || arity === 1 ? 0 : 0.3}"></label></figcaption></figure>\n`;
  yield `</div>\n<div>${factTable(page)}</div>\n<div>`;
  for (const d of range(dimensions)) {
    const [loads, most] = [partWeights, limits].map((all) => all.filter((_, i) => i % dimensions === d));
    yield `<h2>Loads${dimensions > 1 ? ` in weight ${d}` : ""}</h2>${loadChart(loads, most)}\n`;
  }
  if (subject.mesh && metrics) yield* meshTables(subject.mesh, metrics);
  yield `</div><div><section class="traffic"><h2>Communication</h2>`;
  yield traffic
    ? `${trafficChart(traffic, k)}<p>What each part sends to each other. The scale counts ${traffic.unit}.</p>`
    : "<p>Points have no edges, so nothing is sent.</p>";
  yield `</section></div></main>\n<script id="scene" type="text/plain">`;
  yield* toBase64(
    pack([
      [steps, 3],
      [corners, arity],
      [parts, 1],
    ]),
  );
  yield `</script>\n<script type="module">\n${viewerScript(head)}\n</script>\n</html>\n`;
}

export function writeReport(name: string, page: Page): void {
  writeText(name, formatPage(page));
}
