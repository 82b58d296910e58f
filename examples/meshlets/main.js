// Builds the meshlets of an indexed geometry in a worker, and draws each in its own colour. The page needs a bundler,
// and no configuration: `vite .` in this folder serves it.

import { buildMeshletsAsync } from "kerf/mesh";
import { knot } from "./knot.js";
import { openView } from "./view.js";

const [form, progress, output, canvas] = ["form", "progress", "output", "canvas"].map((name) =>
  document.querySelector(name),
);
// With three.js, these are geometry.attributes.position.array and geometry.index.array.
const { positions, indices } = knot(320, 28);
const show = openView(canvas, positions);
let running;

async function build() {
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  const start = performance.now();
  try {
    const meshlets = await buildMeshletsAsync(indices, {
      maxTriangles: form.maxTriangles.valueAsNumber,
      maxVertices: form.maxVertices.valueAsNumber,
      signal,
      onProgress: (fraction) => progress.setAttribute("value", fraction),
    });
    const seconds = ((performance.now() - start) / 1000).toFixed(2);
    const copies = (meshlets.vertices.length / (positions.length / 3)).toFixed(2);
    show(meshlets);
    output.value = `${indices.length / 3} triangles in ${meshlets.count} meshlets, with ${copies} copies of each vertex, in ${seconds} s`;
  } catch (error) {
    if (!signal.aborted) output.value = error.message;
  }
}

form.onsubmit = (event) => {
  event.preventDefault();
  build();
};
build();
