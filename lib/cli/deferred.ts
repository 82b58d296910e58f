// What only some commands need. The build bundles the command line, and all that it imports late must come through
// this one file: each further `import()` would split the code that every command loads into more files.

export { launch } from "../distributed/connect.js";
export { readGraphAndCounts } from "../distributed/files/read.js";
export * as distributed from "../distributed/index.js";
export { buildMpiAddon } from "../distributed/transport/mpi.js";
export { writeReport } from "../report/page.js";
export { runScript } from "../script/run.js";
export * as sparse from "../sparse/index.js";
