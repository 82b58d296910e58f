// Builds the binary that a tarball ships, into prebuilds/.

import { run } from "./tools.js";

run("prebuildify", ["--napi", "--strip", "--name", "kerf", "--target", `node@${process.versions.node}`], {
  quiet: true,
});
