// Draws quality against time as an SVG.

export interface Point {
  readonly name: string;
  readonly cost: number;
  readonly time: number;
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 400, 70, 610, 50, 345];

function text(x: number, y: number, content: string, attributes: string): string {
  const escaped = content.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped}</text>`;
}

/** The points are ratios to `baseline`. Time runs on a logarithmic axis. */
export function drawChart(points: readonly Point[], title: string, baseline: string): string {
  const steps = (values: number[]): number[] => {
    const first = Math.floor(Math.min(...values));
    return Array.from({ length: Math.floor(Math.max(...values)) - first + 2 }, (_, i) => first + i);
  };
  const times = steps(points.map(({ time }) => Math.log2(time))).map((step) => 2 ** step);
  const costs = steps(points.map(({ cost }) => cost * 20)).map((step) => step / 20);
  const x = (time: number): number => LEFT + ((RIGHT - LEFT) * Math.log2(time / times[0])) / (times.length - 1);
  const y = (cost: number): number => BOTTOM - ((BOTTOM - TOP) * 20 * (cost - costs[0])) / (costs.length - 1);

  const elements = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, 26, title, 'font-size="15" font-weight="bold"'),
    ...times.map(
      (time) =>
        `<path d="M${x(time).toFixed(1)} ${TOP}V${BOTTOM}" stroke="#e4e4e4"/>${text(x(time), BOTTOM + 18, `${time}×`, 'text-anchor="middle"')}`,
    ),
    ...costs.map(
      (cost) =>
        `<path d="M${LEFT} ${y(cost).toFixed(1)}H${RIGHT}" stroke="#e4e4e4"/>${text(LEFT - 8, y(cost) + 4, cost.toFixed(2), 'text-anchor="end"')}`,
    ),
    text((LEFT + RIGHT) / 2, HEIGHT - 14, `time over that of ${baseline} (less is better)`, 'text-anchor="middle"'),
    text(
      -(TOP + BOTTOM) / 2,
      20,
      `cut over that of ${baseline} (less is better)`,
      'text-anchor="middle" transform="rotate(-90)"',
    ),
  ];
  const labels: { x: number; y: number }[] = [];
  for (const { name, cost, time } of points.toSorted((a, b) => b.cost - a.cost)) {
    const color = name.startsWith("kerf") ? "#0b63c5" : "#555555";
    const label = { x: x(time) + 9, y: y(cost) - 3 };
    for (const other of labels) {
      if (Math.abs(other.x - label.x) < 110 && label.y < other.y + 14) label.y = other.y + 14;
    }
    labels.push(label);
    elements.push(
      `<circle cx="${x(time).toFixed(1)}" cy="${y(cost).toFixed(1)}" r="5" fill="${color}"/>${text(label.x, label.y, name, `fill="${color}"`)}`,
    );
  }
  const open = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`;
  return `${[open, `<title>Cut against time</title>`, ...elements, "</svg>"].join("\n")}\n`;
}
