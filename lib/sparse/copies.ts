// All that the kernels keep of a matrix: its tuned form, its transpose and its triangles. Each is made when it is first
// needed, and brought in step when it is needed after a change.

import { CSR_PLAN, type Csr, type MatrixKernels, type Plan, type TriangleKernels } from "../backend/sparse.js";
import { sparseBackend } from "../backend/sparse-threads.js";
import { invalid } from "../core/checks.js";
import { conjugateInPlace, transposeOf } from "./csr.js";
import type { Entries } from "./entries.js";
import { isLowerTriangle, triangleOf } from "./levels.js";
import { checkHints, describePlan, formatPlans, type Plans, type TuneOptions, type TuneResult } from "./plan.js";

/** Making the transpose takes about as long as this many products. */
const TRANSPOSE_COST = 100;

const isUntuned = (plan: Plan): boolean => describePlan(plan) === "csr";

interface Copy {
  readonly csr: Csr;
  readonly kernels: MatrixKernels;
  version: number;
}

export interface TriangleForm {
  readonly triangle: unknown;
  readonly unitDiagonal: boolean;
  readonly transpose: boolean;
  readonly conjugate: boolean;
}

export class Copies {
  /** The products so far, of the matrix and of its transpose. */
  readonly calls = [0, 0];
  /** Whether products of the transpose use `transposed`. */
  hasTransposePlan = false;
  private own?: Copy;
  private flipped?: Copy;
  private readonly triangles = new Map<string, { kernels: TriangleKernels; entries: number }>();
  private trianglesVersion = 0;

  constructor(readonly entries: Entries) {}

  get direct(): MatrixKernels {
    this.own ??= this.copyOf(this.entries.csr);
    return this.inStep(this.own);
  }

  get transposed(): MatrixKernels {
    const { csr, version } = this.entries;
    this.flipped ??= this.copyOf(transposeOf(csr));
    if (this.flipped.version !== version) this.flipped.csr.values.set(transposeOf(csr).values);
    return this.inStep(this.flipped);
  }

  get isTuned(): boolean {
    const plan = this.own?.kernels.plan() ?? CSR_PLAN;
    return this.hasTransposePlan || !isUntuned(plan);
  }

  get plans(): Plans {
    return { product: this.direct.plan(), transpose: this.hasTransposePlan ? this.transposed.plan() : undefined };
  }

  triangle({ triangle, unitDiagonal, transpose, conjugate }: TriangleForm): {
    kernels: TriangleKernels;
    entries: number;
  } {
    const { csr, version } = this.entries;
    if (this.trianglesVersion !== version) this.releaseTriangles();
    const key = `${String(triangle)} ${unitDiagonal} ${transpose} ${conjugate}`;
    let found = this.triangles.get(key);
    if (!found) {
      const lower = isLowerTriangle(csr, triangle) !== transpose;
      const part = triangleOf(transpose ? transposeOf(csr) : csr, lower, unitDiagonal);
      if (conjugate) for (const values of [part.pivots, part.strict.values]) conjugateInPlace(values);
      found = { kernels: sparseBackend().triangle(part), entries: part.strict.indices.length + csr.rows };
      this.triangles.set(key, found);
    }
    return found;
  }

  tune(options: TuneOptions): TuneResult {
    const start = performance.now();
    const [hints, transposeHints] = checkHints(options, this.calls);
    const speedup = this.direct.tune(hints);
    const calls = transposeHints.calls - TRANSPOSE_COST;
    if (calls > TRANSPOSE_COST) this.transposed.tune({ ...transposeHints, calls });
    this.hasTransposePlan = calls > TRANSPOSE_COST && !isUntuned(this.transposed.plan());
    if (!this.hasTransposePlan) this.releaseTranspose();
    const { plans } = this;
    return {
      format: plans.product.format,
      plan: formatPlans(plans),
      speedup,
      seconds: (performance.now() - start) / 1000,
    };
  }

  apply({ product, transpose }: Plans): void {
    const before = this.direct.plan();
    const unsuited = !this.direct.apply(product)
      ? product
      : transpose && !this.transposed.apply(transpose) && transpose;
    if (unsuited) {
      this.direct.apply(before);
      throw invalid("plan", "one that suits the matrix", describePlan(unsuited));
    }
    this.hasTransposePlan = transpose !== undefined;
    if (!transpose) this.releaseTranspose();
  }

  release(): void {
    this.own?.kernels.release();
    this.own = undefined;
    this.releaseTranspose();
    this.releaseTriangles();
  }

  private releaseTranspose(): void {
    this.flipped?.kernels.release();
    this.flipped = undefined;
    this.hasTransposePlan = false;
  }

  private releaseTriangles(): void {
    for (const { kernels } of this.triangles.values()) kernels.release();
    this.triangles.clear();
    this.trianglesVersion = this.entries.version;
  }

  private copyOf(csr: Csr): Copy {
    return { csr, kernels: sparseBackend().matrix(csr), version: this.entries.version };
  }

  private inStep(copy: Copy): MatrixKernels {
    if (copy.version !== this.entries.version) copy.kernels.reload();
    copy.version = this.entries.version;
    return copy.kernels;
  }
}
