import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MultiVector, readVectors, writeMatrix, writeVectors } from "../../lib/sparse/index.js";
import { file, kerf } from "../support/files.js";
import { expectWithin, fromRows, laplacian, noise } from "./inputs.js";

const [matrix, right] = [file("a.mtx"), file("b.mtx")];
writeMatrix(matrix, laplacian(30));
writeVectors(right, laplacian(30).multiply(noise(900)));

test("kerf tune writes a plan, with which kerf solve writes the solution", () => {
  const [plan, output] = [file("a.plan"), file("x.mtx")];
  const tuned = JSON.parse(kerf("tune", matrix, "--block", "2x2", "--output", plan, "--json").stdout);
  expect(readFileSync(plan, "utf8")).toBe(tuned.plan);
  const options = ["--method", "cg", "--preconditioner", "ic0", "--tolerance", "1e-12", "--plan", plan, "-t", 1];
  const { status, stdout } = kerf("solve", matrix, right, ...options, "--output", output, "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { converged: true, backend: process.env.KERF_BACKEND }]);
  expectWithin(readVectors(output).data, noise(900), 1e-9);
});

test("kerf solve chooses a method and names it, and takes several right-hand sides", () => {
  const [several, output, X] = [file("b.mtx"), file("x.mtx"), MultiVector.zeros({ rows: 900, columns: 3 }).randomize()];
  writeVectors(several, laplacian(30).multiply(X));
  expect(kerf("solve", matrix, several, "--output", output).stdout).toMatch(/method +direct\n/);
  expectWithin(readVectors(output).data, X.data, 1e-12);
});

test("kerf solve exits with 3 if it does not converge, and with 2 for bad input", () => {
  const [short, singular] = [file("short.mtx"), file("singular.mtx")];
  writeVectors(short, noise(899));
  writeMatrix(
    singular,
    fromRows([
      [1, 2],
      [2, 4],
    ]),
  );
  expect(kerf("solve", singular)).toMatchObject({ status: 3, stdout: expect.stringMatching(/no: singular/) });
  expect(kerf("solve", matrix, "--max-iterations", 2)).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/converged +no: iteration-limit/),
  });
  expect(kerf("solve", matrix, short)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/short.mtx must hold real vectors of 900 rows/),
  });
  expect(kerf("solve", matrix, right, "--output", right)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/overwrite the input/),
  });
});
