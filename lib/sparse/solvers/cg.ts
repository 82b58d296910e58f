// Conjugate gradients (Hestenes and Stiefel), for Hermitian definite matrices. An iteration takes one product and two
// sums, and a third with a preconditioner that is not diagonal.

import { ONE, real, ZERO } from "../../core/complex.js";
import { map, whole } from "../blas.js";
import type { Method } from "./system.js";

export const cg: Method = function* (system, x, r, { goal, iterations }) {
  const [p, q] = [system.vector(0), system.vector(1)];
  const { preconditioner } = system;
  system.update(p, ONE, system.precondition(r, q), ZERO);
  let rho = system.realDot(r, p);
  for (let i = 0, sign = 0, last = Infinity, least = Infinity; i < iterations; i++) {
    system.operator.multiply(p, q);
    const alpha = rho / system.realDot(p, q);
    // With a definite matrix, be it positive or negative, all steps have one sign.
    sign ||= Math.sign(alpha);
    if (!(alpha * sign > 0 && Number.isFinite(alpha))) return "breakdown";
    const [squares, weighted] = system.descend(alpha, p, q, x, r);
    const norm = Math.sqrt(squares);
    // The best iterate is copied only when a step has led away from it.
    if (last === least && !(norm < last)) system.keepBest(last, x, real(-alpha), p);
    [last, least] = [norm, Math.min(least, norm)];
    yield norm;
    if (norm <= goal) break;
    if (preconditioner?.diagonal) {
      map("product", whole(p), whole(preconditioner.diagonal), whole(r), 1, 0, weighted / rho);
      rho = weighted;
    } else {
      const z = system.precondition(r, q);
      const next = preconditioner ? system.realDot(r, z) : squares;
      system.update(p, ONE, z, real(next / rho));
      rho = next;
    }
  }
  return "ended";
};
