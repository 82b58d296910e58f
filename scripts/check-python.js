// Builds the Python wheel, installs it outside the checkout, and checks and tests it there. It needs Debian's packages
// that .ci/run lists.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { output, root, run } from "./tools.js";

const SYSTEM = "/usr/bin/python3";
const folder = mkdtempSync(join(tmpdir(), "kerf-python-"));
const [python, source] = [join(folder, "venv/bin/python"), join(root, "python")];
process.on("exit", () => rmSync(folder, { recursive: true }));
process.env.KERF_BUILD_DIR = join(root, "out/native");
process.env.PYTHONDONTWRITEBYTECODE = "1";

run("node", ["scripts/build.js"]);
run(SYSTEM, ["-m", "flake8", "--config", "python/.flake8", "python", "examples", "test", "bench"]);
const mypy = ["-m", "mypy", "--config-file", "python/pyproject.toml", "--cache-dir", "out/mypy"];
run(SYSTEM, [...mypy, "python/kerf", "examples/partition.py"]);

const offline = ["--quiet", "--no-index", "--no-deps"];
rmSync(join(source, "build"), { recursive: true, force: true });
run(SYSTEM, ["-m", "pip", "wheel", ...offline, "--no-build-isolation", "--wheel-dir", folder, source]);
const wheel = join(folder, readdirSync(folder)[0]);
run(SYSTEM, ["-m", "venv", "--without-pip", "--system-site-packages", join(folder, "venv")]);
run(python, ["-m", "pip", "install", ...offline, wheel]);
console.log(
  output([python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--import-mode=importlib", join(source, "tests")], {
    cwd: folder,
  }),
);
run(python, ["examples/partition.py"]);
