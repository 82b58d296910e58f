// A tube around a trefoil knot, as positions and indices.

const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));

function curve(t) {
  const reach = 2 + Math.cos(3 * t);
  return [reach * Math.cos(2 * t), reach * Math.sin(2 * t), Math.sin(3 * t)];
}

export function knot(along, around) {
  const [positions, indices] = [[], []];
  const vertex = (i, j) => (i % along) * around + (j % around);
  for (let i = 0; i < along; i++) {
    const t = (2 * Math.PI * i) / along;
    const middle = curve(t);
    const tangent = unit(curve(t + 1e-4).map((x, axis) => x - middle[axis]));
    const side = unit(cross([0, 0, 1], tangent));
    const up = cross(tangent, side);
    for (let j = 0; j < around; j++) {
      const angle = (2 * Math.PI * j) / around;
      positions.push(
        ...middle.map((x, axis) => x + 0.55 * (Math.cos(angle) * side[axis] + Math.sin(angle) * up[axis])),
      );
      const [a, b, c, d] = [vertex(i, j), vertex(i, j + 1), vertex(i + 1, j + 1), vertex(i + 1, j)];
      indices.push(a, b, c, a, c, d);
    }
  }
  return { positions: new Float32Array(positions), indices: new Uint32Array(indices) };
}
