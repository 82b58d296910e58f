// With KERF_TEST_SHOTS=FOLDER, a screenshot of each page is kept there.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Graph, writeGraph, writeHypergraph, writePoints } from "../../lib/index.js";
import { writeMesh } from "../../lib/mesh/index.js";
import { colorOf } from "../../lib/report/viewer.js";
import { writeMatrix } from "../../lib/sparse/index.js";
import { laplacian } from "../sparse/inputs.js";
import { file, isNative, kerf, works } from "../support/files.js";
import { circuit, grid, range } from "../support/inputs.js";
import { block, GMSH_22 } from "../support/meshes.js";
import { cloud } from "../support/points.js";

function saved(name, write, content) {
  const path = file(name);
  write(path, content);
  return path;
}

describe.runIf(isNative && works("/usr/bin/chromium", "--version"))("in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  });
  afterAll(() => browser.close());

  /** Whatever the page asks for beside itself is refused, and is a fault. */
  async function open(path) {
    const [page, faults, url] = [
      await browser.newPage({ viewport: { width: 1280, height: 900 } }),
      [],
      pathToFileURL(path).href,
    ];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await page.route(
      (asked) => asked.href !== url,
      (route) => faults.push(route.request().url()) && route.abort(),
    );
    await page.goto(url);
    return { page, faults };
  }

  async function report(input, k, ...flags) {
    const parts = file("parts");
    expect(kerf("partition", input, "-k", k, "--output", parts, ...flags).stderr).toBe("");
    expect(kerf("report", input, parts, ...flags)).toMatchObject({ status: 0, stderr: "" });
    const opened = await open(`${parts}.html`);
    await opened.page.waitForSelector("canvas[data-frames]");
    return opened;
  }

  /** The pixels of each colour. */
  const paint = (page) =>
    page.$eval("canvas", (canvas) => {
      const counts = {};
      for (const pixel of new Uint32Array(
        canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer,
      ))
        counts[pixel] = (counts[pixel] ?? 0) + 1;
      return counts;
    });
  /** Whether some pixels have the colour of a part, in any shade. */
  const shows = (counts, part) =>
    Object.keys(counts).some((pixel) => {
      const shades = colorOf(part).map((value, channel) => ((pixel >>> (8 * channel)) & 255) / value);
      return shades[0] > 0.3 && Math.max(...shades) - Math.min(...shades) < 0.02;
    });

  const places = saved("a.xyz", writePoints, {
    coordinates: range(400).flatMap((v) => [v % 20, Math.floor(v / 20)]),
    dimension: 2,
  });
  test.each([
    ["triangles", saved("a.msh", writeMesh, block("triangle", 20, 14)), true],
    ["cubes", saved("a.msh", writeMesh, block("hexahedron", 8, 8, 3)), true],
    ["bare cells", saved("a.mesh", writeMesh, block("hexahedron", 6)), true],
    ["graph", saved("a.graph", writeGraph, grid(12)), true],
    ["placed graph", saved("a.graph", writeGraph, grid(20)), true, "--coordinates", places],
    ["hypergraph", saved("a.hgr", writeHypergraph, circuit(2000)), true],
    ["matrix", saved("a.mtx", writeMatrix, laplacian(10)), true, "--method", "medium-grain"],
    ["points", saved("a.xyz", writePoints, cloud("uniform", 5000, 3)), false],
  ])("the report on %s shows each part, the loads and the traffic", async (name, input, hasTraffic, ...flags) => {
    const { page, faults } = await report(input, 4, ...flags);
    const counts = await paint(page);
    expect(range(6).map((part) => shows(counts, part))).toEqual([true, true, true, true, false, false]);
    expect([
      await page.locator("path.limit").count(),
      (await page.locator(".traffic rect").count()) > 0,
      faults,
    ]).toEqual([4, hasTraffic, []]);
    if (process.env.KERF_TEST_SHOTS) await page.screenshot({ path: join(process.env.KERF_TEST_SHOTS, `${name}.png`) });
    await page.close();
  });

  test("a solid can be turned and exploded, and names stay text", async () => {
    const name = "<img src=x onerror=alert(1)> &amp; $&";
    const { page, faults } = await report(file(`${name}.msh`, GMSH_22.replace("fluid", "</script><b>")), 2);
    expect(await page.textContent("h1")).toBe(`${name}.msh in 2 parts`);
    expect(await page.textContent("main")).toContain("</script><b>");
    expect(await page.locator("img, b").count()).toBe(0);
    const turn = async () => {
      await page.mouse.move(300, 300);
      await page.mouse.down();
      await page.mouse.move(380, 330);
      await page.mouse.up();
    };
    for (const act of [turn, () => page.fill("input", "1.5")]) {
      const before = await paint(page);
      await act();
      await expect.poll(() => paint(page), { timeout: 20_000 }).not.toEqual(before);
    }
    expect(faults).toEqual([]);
  });

  test("the page gives the cut as a share, shows the cut edges, labels the traffic, and explains the measures", async () => {
    // Two rings of eight, joined by one edge.
    const edges = [0, 8, ...range(16).flatMap((v) => [v, (v & 8) + ((v + 1) % 8)])];
    const input = saved("a.graph", writeGraph, Graph.fromEdges({ numVertices: 16, edges }));
    const coordinates = range(16).flatMap((v) => [3 * (v >> 3) + Math.cos(0.8 * v), Math.sin(0.8 * v)]);
    for (const flags of [[], ["--coordinates", saved("a.xyz", writePoints, { coordinates, dimension: 2 })]]) {
      const { page } = await report(input, 2, ...flags);
      const dark = Object.entries(await paint(page)).filter(([pixel]) => pixel > 0 && (pixel & 0xe0e0e0) === 0);
      expect(dark.reduce((total, [, count]) => total + count, 0)).toBeGreaterThan(200);
      expect(await page.textContent(".facts")).toContain("1 (5.88% of all edges)");
      const labels = await page.locator(".traffic text").allTextContents();
      expect(labels).toEqual(["0", "0", "1", "1", "to part", "from part", "1", "0.25", "0"]);
      const bare = await page.locator(".facts tr:not(:has(.meaning)) th").allTextContents();
      expect(bare).toEqual(["graph", "parts"]);
    }
  });
});
