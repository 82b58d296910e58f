// Bundles of kerf in Chromium. No bundler gets any configuration. With KERF_TEST_SHOTS=FOLDER, screenshots are kept there.

import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { knot } from "../../examples/meshlets/knot.js";
import { buildMeshlets } from "../../lib/mesh/index.js";
import { file, isNative, node, root, works } from "../support/files.js";

const hasWasm = works("em++", "--version") || existsSync(join(root, "dist/wasm/partitioning.wasm"));
const bundle = (contents) =>
  buildSync({ stdin: { contents, resolveDir: root }, bundle: true, minify: true, write: false }).outputFiles[0].text;

test.runIf(isNative && hasWasm)("a bundle that partitions is under 450 kB gzipped", () => {
  const contents = `import { Graph, Hypergraph, partition, partitionAsync, partitionPoints } from "kerf";
    globalThis.used = { Graph, Hypergraph, partition, partitionAsync, partitionPoints };`;
  expect(gzipSync(bundle(contents)).length).toBeLessThan(450_000);
});

test.runIf(isNative).each(["cjs", "esm"])("a bundle for Node as %s says how to give it the addon", (format) => {
  const contents = 'import { Graph, partition } from "kerf"; partition(Graph.fromEdges({ edges: [0, 1] }), { k: 2 });';
  const outfile = file(format === "cjs" ? "main.cjs" : "main.mjs");
  buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    platform: "node",
    format,
    outfile,
    logLevel: "error",
  });
  const { status, stderr } = node([outfile], { KERF_BACKEND: "" });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/a bundle cannot find it.*KERF_ADDON/)]);
});

describe.runIf(isNative && works("/usr/bin/chromium", "--version"))("in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  });
  afterAll(() => browser.close());

  /** Answers the page's requests from a folder, with no server. */
  async function open(folder, headers = {}) {
    const [page, said] = [await browser.newPage({ viewport: { width: 1100, height: 900 } }), []];
    page.on("pageerror", (error) => said.push(error.message));
    page.on("console", (message) => /^kerf/.test(message.text()) && said.push(message.text()));
    await page.route("http://localhost/**", (route) =>
      route.fulfill({ path: join(folder, new URL(route.request().url()).pathname), headers }),
    );
    await page.goto("http://localhost/index.html");
    return { page, said };
  }

  const PROGRAM = `
    import { Graph, partition, partitionAsync, partitionPoints } from "kerf";
    import { Mesh, partitionMesh } from "kerf/mesh";
    import { SparseMatrix, solve } from "kerf/sparse";
    const graph = Graph.fromEdges({ numVertices: 6, edges: [0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 5, 3] });
    const A = SparseMatrix.fromCsr({ rows: 1, columns: 1, offsets: [0, 1], indices: [0], values: [4] });
    window.outcome = partitionAsync(graph, { k: 2 }).then(({ backend, cut }) => [
      backend,
      cut,
      partition(graph, { k: 2 }).cut,
      partitionPoints({ coordinates: [3, 1], dimension: 1 }, { k: 2 }).parts[0],
      partitionMesh(Mesh.fromCells({ shape: "line", nodes: [0, 1, 1, 2] }), { k: 2 }).cut,
      solve(A, [2]).x[0],
    ]);
    window.endless = () =>
      partitionAsync(graph, { k: 2, timeLimit: 3600, signal: AbortSignal.timeout(300) }).catch(({ name }) => name);`;

  test.for([
    ["no policy", "", "wasm", []],
    ["a policy against workers", "script-src 'self' 'wasm-unsafe-eval'", "wasm", [/no worker could be started/]],
    ["a policy against WebAssembly", "script-src 'self'", "fallback", [/slower fallback, because WebAssembly/]],
  ])("esbuild's bundle runs under %s", async ([, policy, backend, warnings], { skip }) => {
    skip(backend === "wasm" && !hasWasm);
    const folder = dirname(file("index.html", '<!doctype html><script src="main.js"></script>'));
    writeFileSync(join(folder, "main.js"), bundle(PROGRAM));
    const { page, said } = await open(folder, policy ? { "content-security-policy": policy } : {});
    expect(await page.evaluate("window.outcome")).toEqual([backend, 1, 1, 1, 1, 0.5]);
    if (!policy) expect(await page.evaluate("window.endless()")).toBe("TimeoutError");
    expect(said).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  test.runIf(hasWasm)("Vite's bundle of the meshlet page builds the addon's meshlets, and draws them", async () => {
    const folder = dirname(file("index.html"));
    cpSync(join(root, "examples/meshlets"), folder, { recursive: true });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(root, join(folder, "node_modules/kerf"));
    const { status, stderr } = node(["node_modules/vite/bin/vite.js", "build", folder], { NODE_ENV: "production" });
    expect([status, /externalized/.test(stderr)], stderr).toEqual([0, false]);
    const { page, said } = await open(join(folder, "dist"));
    const { indices } = knot(320, 28);
    const waitFor = (options) =>
      expect
        .poll(() => page.textContent("output"), { timeout: 60_000 })
        .toContain(`17920 triangles in ${buildMeshlets(indices, options).count} meshlets`);
    await waitFor({});
    if (process.env.KERF_TEST_SHOTS) await page.screenshot({ path: join(process.env.KERF_TEST_SHOTS, "meshlets.png") });
    const [painted, colors] = await page.$eval("canvas", (canvas) => {
      const [gl, pixels] = [canvas.getContext("webgl2"), new Uint32Array(canvas.width * canvas.height)];
      gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
      return [pixels.filter(Boolean).length / pixels.length, new Set(pixels.map((pixel) => pixel & 0xe0e0e0)).size];
    });
    expect([painted > 0.15, painted < 0.6, colors > 30]).toEqual([true, true, true]);

    // The second press aborts the first.
    for (const maxVertices of ["32", "64"]) {
      await page.fill("[name=maxVertices]", maxVertices);
      await page.click("button");
    }
    await waitFor({ maxVertices: 64 });
    expect([await page.getAttribute("progress", "value"), said]).toEqual(["1", []]);
  });
});
