// Finds the points that lie at one place, with a hash table of those that come first. With a tolerance the key is a box of a
// grid, and a point also looks into the boxes that it is near. The first points are more than the tolerance apart, so a box
// holds few of them, and the time is linear.

/** The side of a box, in tolerances. Most points are then near no other box. */
const BOX = 8;

const key = new Float64Array(3);
const words = new Int32Array(key.buffer);

function hashOf(x: number, y: number, z: number): number {
  // Adding 0 turns -0 into 0.
  key[0] = x + 0;
  key[1] = y + 0;
  key[2] = z + 0;
  let hash = 0;
  for (let i = 0; i < 6; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** @internal For each point of x, y and z, an earlier one within `tolerance` that stands for itself, or else the point itself. */
export function firstEquals(coordinates: Float64Array, tolerance = 0): Int32Array {
  const count = coordinates.length / 3;
  const mask = 2 ** Math.ceil(Math.log2(count + 1)) - 1;
  const [heads, next, firsts] = [new Int32Array(mask + 1).fill(-1), new Int32Array(count), new Int32Array(count)];
  const boxOf = (value: number): number => (tolerance > 0 ? Math.round(value / (BOX * tolerance)) : value);
  const search = (hash: number, x: number, y: number, z: number): number => {
    let other = heads[hash & mask];
    for (; other >= 0; other = next[other]) {
      const dx = coordinates[3 * other] - x;
      const dy = coordinates[3 * other + 1] - y;
      const dz = coordinates[3 * other + 2] - z;
      if (Math.abs(dx) <= tolerance && Math.abs(dy) <= tolerance && Math.hypot(dx, dy, dz) <= tolerance) break;
    }
    return other;
  };
  const searchAround = (x: number, y: number, z: number): number => {
    // Each bit stands for an axis along which the next box is near too.
    const [i, j, k] = [boxOf(x - tolerance), boxOf(y - tolerance), boxOf(z - tolerance)];
    const beyond =
      Number(boxOf(x + tolerance) > i) |
      (Number(boxOf(y + tolerance) > j) << 1) |
      (Number(boxOf(z + tolerance) > k) << 2);
    for (let step = 0; step <= beyond; step++) {
      const other =
        step & ~beyond ? -1 : search(hashOf(i + (step & 1), j + ((step >> 1) & 1), k + (step >> 2)), x, y, z);
      if (other >= 0) return other;
    }
    return -1;
  };
  for (let point = 0; point < count; point++) {
    const x = coordinates[3 * point];
    const y = coordinates[3 * point + 1];
    const z = coordinates[3 * point + 2];
    const hash = hashOf(boxOf(x), boxOf(y), boxOf(z));
    const other = tolerance > 0 ? searchAround(x, y, z) : search(hash, x, y, z);
    firsts[point] = other < 0 ? point : other;
    if (other >= 0) continue;
    next[point] = heads[hash & mask];
    heads[hash & mask] = point;
  }
  return firsts;
}

/** @internal The points that stand for themselves, and for each point the place of its first among those. */
export function numberFirsts(firsts: Int32Array): { kept: Int32Array; numbers: Int32Array } {
  const [kept, numbers] = [new Int32Array(firsts.length), new Int32Array(firsts.length)];
  let count = 0;
  for (let point = 0; point < firsts.length; point++) {
    if (firsts[point] === point) kept[count] = point;
    numbers[point] = firsts[point] === point ? count++ : numbers[firsts[point]];
  }
  return { kept: kept.slice(0, count), numbers };
}
