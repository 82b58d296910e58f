// The code that runs in the page. Each function is copied there as text, so it may use only the others of this file.
// It draws in software with a depth buffer, which needs no graphics driver, and takes about as long as the items are many.

/// <reference lib="dom" />

/** What the page knows beside the arrays. */
export interface SceneHead {
  readonly numVertices: number;
  readonly numItems: number;
  readonly arity: number;
  readonly k: number;
  readonly isFlat: boolean;
  readonly diagonal: number;
  /** The side of a point, where the longest side of the scene is 1. */
  readonly pointSize: number;
  /** The least side of a cut entry of a pattern, in pixels. */
  readonly leastCutSize: number;
}

interface Model extends SceneHead {
  /** Around 0, within a cube of side 1. */
  readonly positions: Float32Array;
  readonly corners: Int32Array;
  readonly parts: Int32Array;
  /** The middle of each part, after that of part -1. */
  readonly centres: Float32Array;
}

interface Camera {
  yaw: number;
  pitch: number;
  zoom: number;
  x: number;
  y: number;
  explode: number;
}

/** Hues a golden angle apart, in three shades, so that near numbers look unlike. */
export function colorOf(part: number): number[] {
  if (part < 0) return [16, 18, 22];
  const [hue, light] = [(0.58 + 0.381966 * part) % 1, [0.58, 0.7, 0.48][part % 3]];
  return [0, 8, 4].map((turn) => {
    const place = (turn + 12 * hue) % 12;
    return Math.round(
      255 * (light - 0.62 * Math.min(light, 1 - light) * Math.max(-1, Math.min(place - 3, 9 - place, 1))),
    );
  });
}

/** Undoes `pack` in page.ts. */
async function unpack(head: SceneHead, text: string): Promise<Model> {
  const [binary, { numVertices, numItems, arity, k }] = [atob(text), head];
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const planes = new Uint8Array(
    await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer(),
  );
  const count = planes.length / 4;
  let next = 0;
  const take = (length: number, stride: number): Int32Array => {
    const numbers = new Int32Array(length);
    for (let i = 0; i < length; i++, next++) {
      const code =
        planes[next] |
        (planes[count + next] << 8) |
        (planes[2 * count + next] << 16) |
        (planes[3 * count + next] << 24);
      numbers[i] = (i < stride ? 0 : numbers[i - stride]) + ((code >>> 1) ^ -(code & 1));
    }
    return numbers;
  };
  const positions = new Float32Array(take(3 * numVertices, 3)).map((step) => step / 2 ** 18);
  const [corners, parts] = [take(arity * numItems, arity), take(numItems, 1)];
  const [centres, sizes] = [new Float32Array(3 * (k + 1)), new Int32Array(k + 1)];
  for (let item = 0; item < numItems; item++) {
    const slot = parts[item] + 1;
    sizes[slot]++;
    for (let a = 0; a < 3; a++)
      centres[3 * slot + a] += (positions[3 * corners[arity * item] + a] - centres[3 * slot + a]) / sizes[slot];
  }
  return { ...head, positions, corners, parts, centres };
}

/** x and y in pixels from the middle of the picture, and z towards the eye. */
function project(points: Float32Array, { yaw, pitch }: Camera, scale: number): Float32Array {
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  const seen = new Float32Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    const away = sinYaw * points[i] + cosYaw * points[i + 1];
    seen[i] = scale * (cosYaw * points[i] - sinYaw * points[i + 1]);
    seen[i + 1] = -scale * (cosPitch * away + sinPitch * points[i + 2]);
    seen[i + 2] = scale * (cosPitch * points[i + 2] - sinPitch * away);
  }
  return seen;
}

class Frame {
  readonly image: ImageData;
  readonly depths: Float32Array;
  /** One more than the part at each pixel, or -1. */
  readonly slots: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly colors: readonly number[][],
  ) {
    this.image = new ImageData(width, height);
    this.depths = new Float32Array(width * height).fill(-Infinity);
    this.slots = new Int32Array(width * height).fill(-1);
  }

  plot(x: number, y: number, z: number, slot: number, light: number): void {
    const pixel = y * this.width + x;
    if (x < 0 || x >= this.width || !(z > this.depths[pixel])) return;
    this.depths[pixel] = z;
    this.slots[pixel] = slot;
    for (let channel = 0; channel < 3; channel++)
      this.image.data[4 * pixel + channel] = this.colors[slot][channel] * light;
    this.image.data[4 * pixel + 3] = 255;
  }

  square(p: Float32Array, size: number, slot: number, light: number): void {
    const [left, top] = [Math.round(p[0] - size / 2), Math.round(p[1] - size / 2)];
    const right = Math.min(Math.max(Math.round(p[0] + size / 2), left + 1), this.width);
    const bottom = Math.min(Math.max(Math.round(p[1] + size / 2), top + 1), this.height);
    for (let y = Math.max(top, 0); y < bottom; y++)
      for (let x = Math.max(left, 0); x < right; x++) this.plot(x, y, p[2], slot, light);
  }

  line(p: Float32Array, slot: number): void {
    const steps = Math.min(Math.ceil(Math.max(Math.abs(p[3] - p[0]), Math.abs(p[4] - p[1]), 1)), 8 * this.width);
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      const [x, y] = [Math.round(p[0] + t * (p[3] - p[0])), Math.round(p[1] + t * (p[4] - p[1]))];
      // A long line is two pixels wide.
      for (let i = 0; i < (steps > 8 ? 4 : 1); i++)
        this.plot(x + (i & 1), y + (i >> 1), p[2] + t * (p[5] - p[2]), slot, 0.9);
    }
  }

  /** Blackens the pixels where two parts meet, and with `isExploded` also where a part meets the background. */
  drawBoundaries(isExploded: boolean): void {
    const { slots, width, image, colors } = this;
    for (let pixel = 0; pixel < slots.length - width; pixel++) {
      for (let other = pixel + 1; other <= pixel + width; other += width - 1) {
        if (slots[pixel] === slots[other] || (!isExploded && Math.min(slots[pixel], slots[other]) < 0)) continue;
        image.data.set(colors[0], 4 * pixel);
        image.data.set(colors[0], 4 * other);
      }
    }
  }

  /** Fills the corners at a, b and c of `p`. Large ones get an outline, but with `isHalf` not from c to a. */
  triangle(p: Float32Array, a: number, b: number, c: number, slot: number, isHalf: boolean): void {
    const left = Math.max(Math.ceil(Math.min(p[a], p[b], p[c])), 0);
    const right = Math.min(Math.max(p[a], p[b], p[c]), this.width - 1);
    const top = Math.max(Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])), 0);
    const bottom = Math.min(Math.max(p[a + 1], p[b + 1], p[c + 1]), this.height - 1);
    if (left > right || top > bottom) return;
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    const [nx, ny, area] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const facing =
      (Math.sign(area) * (0.87 * area - 0.3 * nx - 0.39 * ny)) / Math.sqrt(nx * nx + ny * ny + area * area);
    const light = 0.55 + 0.5 * Math.max(facing, 0);
    // The share of the way to each corner within which a pixel lies on the opposite side.
    const reach = Math.abs(area) > 40 ? 0.6 / Math.abs(area) : 0;
    const nearA = reach * Math.sqrt((vx - ux) ** 2 + (vy - uy) ** 2);
    const nearB = isHalf ? 0 : reach * Math.sqrt(vx * vx + vy * vy);
    const nearC = reach * Math.sqrt(ux * ux + uy * uy);
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const s = ((x - p[a]) * vy - (y - p[a + 1]) * vx) / area;
        const t = ((y - p[a + 1]) * ux - (x - p[a]) * uy) / area;
        if (!(s >= -1e-6 && t >= -1e-6 && s + t <= 1 + 1e-6)) continue;
        const isOutline = reach > 0 && (1 - s - t < nearA || s < nearB || t < nearC);
        this.plot(x, y, p[a + 2] + s * uz + t * vz, slot, isOutline ? 0.72 * light : light);
      }
    }
  }
}

function render(model: Model, camera: Camera, frame: Frame): void {
  const { arity, corners, parts, isFlat } = model;
  const scale =
    (camera.zoom * Math.min(frame.width, frame.height) * (isFlat ? 0.94 / (1 + model.pointSize) : 1 / model.diagonal)) /
    (1 + 0.8 * camera.explode);
  const [seen, shifts] = [
    project(model.positions, camera, scale),
    project(model.centres, camera, scale * camera.explode),
  ];
  for (let i = 0; i < shifts.length; i += 3) {
    shifts[i] += frame.width / 2 + camera.x;
    shifts[i + 1] += frame.height / 2 + camera.y;
  }
  const p = new Float32Array(12);
  for (let item = 0; item < parts.length; item++) {
    const slot = parts[item] + 1;
    for (let i = 0; i < arity; i++) {
      for (let a = 0; a < 3; a++) p[3 * i + a] = seen[3 * corners[arity * item + i] + a] + shifts[3 * slot + a];
    }
    // What is cut is drawn in front of what lies as near, and no smaller than the eye can find.
    for (let i = 0; slot === 0 && i < arity; i++) p[3 * i + 2] += 2;
    const size = Math.max(scale * model.pointSize, slot === 0 ? model.leastCutSize : 0);
    if (arity === 1) frame.square(p, size, slot, isFlat ? 1 : 0.85 + (0.4 * p[2]) / scale);
    else if (arity === 2) frame.line(p, slot);
    else {
      const isQuadrilateral = corners[4 * item + 2] !== corners[4 * item + 3];
      frame.triangle(p, 0, 3, 6, slot, isQuadrilateral);
      if (isQuadrilateral) frame.triangle(p, 6, 9, 0, slot, true);
    }
  }
  if (arity === 4) frame.drawBoundaries(camera.explode > 0);
}

async function show(head: SceneHead): Promise<void> {
  const canvas = document.querySelector("canvas") as HTMLCanvasElement;
  const slider = document.querySelector("input") as HTMLInputElement;
  const model = await unpack(head, document.getElementById("scene")?.textContent ?? "");
  const colors = Array.from({ length: head.k + 1 }, (_, slot) => colorOf(slot - 1));
  const camera: Camera = {
    yaw: head.isFlat ? 0 : -0.55,
    pitch: head.isFlat ? 0 : 1.05,
    zoom: 1,
    x: 0,
    y: 0,
    explode: 0,
  };
  let frame: Frame | undefined;
  let isDue = false;
  const change = (changes: Partial<Camera>): void => {
    Object.assign(camera, changes);
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      frame = new Frame(canvas.width, canvas.height, colors);
      render(model, camera, frame);
      canvas.getContext("2d")?.putImageData(frame.image, 0, 0);
      canvas.dataset.frames = String(Number(canvas.dataset.frames ?? 0) + 1);
    });
  };
  const drag = (dx: number, dy: number, pans: boolean): void =>
    change(
      pans || head.isFlat
        ? { x: camera.x + dx, y: camera.y + dy }
        : { yaw: camera.yaw + dx / 200, pitch: camera.pitch - dy / 200 },
    );
  const zoom = (factor: number): void =>
    change({ zoom: camera.zoom * factor, x: camera.x * factor, y: camera.y * factor });

  canvas.onpointerdown = ({ pointerId }) => canvas.setPointerCapture(pointerId);
  canvas.onpointermove = ({ buttons, movementX, movementY, offsetX, offsetY, shiftKey }) => {
    const ratio = canvas.width / canvas.clientWidth;
    if (buttons) drag(ratio * movementX, ratio * movementY, shiftKey);
    const slot = frame?.slots[Math.floor(ratio * offsetY) * canvas.width + Math.floor(ratio * offsetX)] ?? 0;
    (document.querySelector("output") as HTMLOutputElement).value = slot > 0 ? `part ${slot - 1}` : "";
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2);
  };
  canvas.onkeydown = (event) => {
    const [dx, dy] = ["Right Left", "Down Up"].map((pair) =>
      pair.split(" ").reduce((sum, way, i) => sum + (event.key === `Arrow${way}` ? 30 - 60 * i : 0), 0),
    );
    if (dx || dy) {
      event.preventDefault();
      drag(dx, dy, event.shiftKey);
    } else if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 1.2 : 1 / 1.2);
  };
  slider.oninput = () => change({ explode: slider.valueAsNumber });
  change({ explode: slider.valueAsNumber });
}

/** The page's script. */
export function viewerScript(head: SceneHead): string {
  // A bundler may rename them, and may leave a class without a name in its text.
  const definitions = [colorOf, unpack, project, Frame, render, show].map((code) => `const ${code.name} = ${code};`);
  return `${definitions.join("\n")}\n${show.name}(${JSON.stringify(head)});`;
}
