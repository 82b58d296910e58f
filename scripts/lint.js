// Biome, the type checker and clang-format. With --tidy also clang-tidy, which takes minutes and needs
// a build and the packages that .ci/run lists.

import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { output, root, run } from "./tools.js";

const cpp = ["native", "test/capi", "test/native", "test/work", "bench", "examples"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(h|c|cc)$/.test(name))
    .map((name) => join(folder, name)),
);

run("biome", ["ci", "--error-on-warnings", "."]);
run("node", ["scripts/compile.js"]);
run("node", ["scripts/check-imports.js"]);
run("node", ["scripts/generate.js", "--check"]);
run("tsc", ["-p", "scripts"]);
run("tsc", ["-p", "bench", "--noEmit"]);
run("clang-format", ["--dry-run", "--Werror", ...cpp]);
if (process.argv.includes("--tidy")) {
  // The build's own files include the sources.
  const unity = ["-checks=-bugprone-suspicious-include", "-p", "out/native"];
  run("run-clang-tidy", ["-quiet", ...unity, "-j", String(availableParallelism())], { quiet: true });
  const folders = [
    ...output(["mpicxx", "--showme:incdirs"]).trim().split(" "),
    output(["pkg-config", "--variable=includedir", "PETSc"]).trim(),
    "node_modules/node-addon-api",
    "node_modules/node-api-headers/include",
  ];
  const defined = ["-DNAPI_CPP_EXCEPTIONS", "-DOMPI_SKIP_MPICXX"];
  const flags = ["-std=c++20", ...defined, ...folders.flatMap((folder) => ["-isystem", folder])];
  const optional = cpp.filter((name) => /^native.(mpi|petsc).*\.cc$/.test(name));
  run("clang-tidy", ["--quiet", ...optional, "--", ...flags], { quiet: true });
  // These are plain C++ on Node-API, which the host's compiler can read.
  const wasm = cpp.filter((name) => /^native.wasm.*\.cc$/.test(name));
  run("clang-tidy", ["--quiet", ...wasm, "--", ...flags, "-Inative", "-Wno-unknown-attributes"], { quiet: true });
  const work = cpp.filter((name) => /^test.work.*\.cc$/.test(name));
  run("clang-tidy", ["--quiet", ...work, "--", "-std=c++20", "-Inative"], { quiet: true });
}
