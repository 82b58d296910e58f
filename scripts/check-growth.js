// Builds the engine so that it counts its work, and runs test/work. An argument picks cases by a regular expression.

import { availableParallelism } from "node:os";
import { run } from "./tools.js";

run("cmake", ["-B", "out/work", "-DKERF_COUNT_WORK=ON"], { quiet: true });
run("cmake", ["--build", "out/work", "--parallel", String(availableParallelism()), "--target", "kerf_work"], {
  quiet: true,
});
run("out/work/kerf_work", process.argv.slice(2));
