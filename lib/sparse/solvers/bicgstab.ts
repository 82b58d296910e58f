// BiCGStab (van der Vorst), preconditioned from the right. An iteration takes two products.

import { divide, isZero, negate, ONE, real, times, ZERO } from "../../core/complex.js";
import { isFiniteNumber, type Method } from "./system.js";

export const bicgstab: Method = function* (system, x, r, { goal, iterations }) {
  const [shadow, p, v, t, spare] = [0, 1, 2, 3, 4].map((number) => system.vector(number));
  system.update(shadow, ONE, r, ZERO);
  system.update(p, ONE, r, ZERO);
  let rho = system.dot(shadow, r);
  for (let i = 0; i < iterations; i++) {
    const direction = system.precondition(p, spare);
    system.operator.multiply(direction, v);
    const alpha = divide(rho, system.dot(shadow, v));
    if (isZero(alpha) || !isFiniteNumber(alpha)) return "breakdown";
    system.update(x, alpha, direction);
    system.update(r, negate(alpha), v);
    const halfway = system.norm(r);
    if (halfway <= goal) {
      yield halfway;
      break;
    }

    const correction = system.precondition(r, spare);
    system.operator.multiply(correction, t);
    const size = real(system.norm(t));
    const omega = divide(divide(system.dot(t, r), size), size);
    if (isZero(omega) || !isFiniteNumber(omega)) {
      yield halfway;
      return "breakdown";
    }
    system.update(x, omega, correction);
    system.update(r, negate(omega), t);
    const norm = system.norm(r);
    system.keepBest(norm, x);
    yield norm;
    if (norm <= goal) break;

    const next = system.dot(shadow, r);
    const beta = times(divide(next, rho), divide(alpha, omega));
    system.combine(p, ONE, r, negate(times(beta, omega)), v, beta);
    rho = next;
  }
  return "ended";
};
