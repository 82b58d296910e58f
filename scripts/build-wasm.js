// Compiles the engine and its Node-API binding into dist/wasm/, with Emscripten's em++. Only what has changed is compiled
// again. With --optional, a machine without Emscripten gets a notice in place of an error.

import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { promisify } from "node:util";
import { attempt, output, root, run } from "./tools.js";
import { writeUnits } from "./units.js";

const MODULES = ["partitioning", "sparse"];
/** These need threads, files or ranks, or would gain less than it costs to copy their arrays. */
const LEFT_OUT = /\/(text|ranks)\/|\/rank_|binding\/(addon|background|ranks|records|signals|text)\.cc/;

const FEATURES = ["-fwasm-exceptions", "-msimd128"];
const COMPILE = [
  ...["-std=c++20", "-O2", "-flto", "-fno-rtti", "-ffp-contract=off", "-Wall", "-Wextra", "-Inative", ...FEATURES],
  ...["-DNDEBUG", "-DNAPI_VERSION=8", "-DNAPI_CPP_EXCEPTIONS"],
  ...["node-addon-api", "node-api-headers/include"].flatMap((folder) => ["-isystem", `node_modules/${folder}`]),
];
const LINK = [
  // From -O2 on Emscripten runs Binaryen, of which conda-forge's package has too old a version.
  ...["-O1", ...FEATURES, "-Wl,--strip-all,--compress-relocations"],
  // Calls are dear in WebAssembly, and only the linker sees that most lambdas have a single caller.
  "-Wl,--lto-O2",
  // See native/wasm/fixed_digits.cc.
  "-Wl,--wrap=_ZNSt3__220__d2fixed_buffered_nEPcS0_dj",
  // lib/backend/wasm takes the place of Emscripten's JavaScript.
  ...["-sSTANDALONE_WASM", "--no-entry", "-sERROR_ON_UNDEFINED_SYMBOLS=0", "-Wl,--export-table"],
  ...["-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=4GB", "-sINITIAL_HEAP=2MB"],
  // A stack at the start of the memory traps when it overflows. Anywhere else it would overwrite data.
  ...["-sSTACK_SIZE=2MB", "-Wl,--stack-first"],
];

/** @type {(unit: string) => string} */
const objectOf = (unit) => `out/wasm/${unit.replaceAll("/", "-")}.o`;

/** @type {(target: string, sources: string[]) => boolean} */
function isOlder(target, sources) {
  const made = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return sources.some((source) => !existsSync(source) || statSync(source).mtimeMs > made);
}

/** @type {(words: string[]) => Promise<void>} */
async function emscripten(words) {
  process.stderr.write((await promisify(execFile)("em++", words, { maxBuffer: 2 ** 28 })).stderr);
}

/** @type {(unit: string) => Promise<void>} */
async function compile(unit) {
  const [object, list] = [objectOf(unit), `${objectOf(unit)}.d`];
  const sources = existsSync(list)
    ? readFileSync(list, "utf8")
        .match(/[^\s\\]+/g)
        ?.slice(1)
    : undefined;
  if (sources && !isOlder(object, sources)) return;
  await emscripten([...COMPILE, "-MMD", "-MF", list, "-c", unit, "-o", object]);
}

process.chdir(root);
if (!attempt("em++", ["--version"], { quiet: true })) {
  console.error("WebAssembly was not built, because Emscripten's em++ is not on the PATH. See docs/platforms.md.");
  process.exit(process.argv.includes("--optional") ? 0 : 1);
}

const [stamp, settings] = ["out/wasm/settings.txt", `${output(["em++", "--version"])}${COMPILE.join(" ")}`];
if (existsSync(stamp) && readFileSync(stamp, "utf8") !== settings) rmSync("out/wasm", { recursive: true });
const shared = [
  ...writeUnits("wasm", (path) => !LEFT_OUT.test(path)),
  "native/wasm/memory.cc",
  "native/wasm/fixed_digits.cc",
];
writeFileSync(stamp, settings);

// The slowest go first, so that the cores finish together.
const queue = [...shared, ...MODULES.map((name) => `native/wasm/${name}.cc`)].sort(
  (a, b) => Number(basename(b).startsWith("multilevel")) - Number(basename(a).startsWith("multilevel")),
);
const work = async () => {
  for (let unit = queue.shift(); unit; unit = queue.shift()) await compile(unit);
};
await Promise.all(Array.from({ length: availableParallelism() }, work));

mkdirSync("dist/wasm", { recursive: true });
const links = MODULES.map(async (name) => {
  const [target, objects] = [`dist/wasm/${name}.wasm`, [`native/wasm/${name}.cc`, ...shared].map(objectOf)];
  if (isOlder(target, [...objects, "scripts/build-wasm.js"])) await emscripten([...LINK, ...objects, "-o", target]);
});
await Promise.all(links);
run("node", ["scripts/compile.js"]);
