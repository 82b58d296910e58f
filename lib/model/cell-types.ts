// The kinds of element. Their numbers and the order of their nodes are Gmsh's (reference manual, "Node ordering", and
// GmshDefines.h). The corners come first at every order, so faces and edges depend on the shape alone.

/** The shape of an element, whatever its order. */
export type CellShape =
  "point" | "line" | "triangle" | "quadrilateral" | "polygon" | "tetrahedron" | "hexahedron" | "prism" | "pyramid";

/** @internal Pieces of an element's boundary, each as places among its corners. */
export type Boundary = readonly (readonly number[])[];

/** @internal */
export interface Topology {
  readonly shape: CellShape;
  readonly dimension: number;
  readonly numCorners: number;
  /** What has one dimension less: the ends of a line, the sides of a polygon, or polygons whose normals point out. */
  readonly faces: Boundary;
  /** In the order of the nodes that a second-order element has on them. */
  readonly edges: Boundary;
}

/** @internal */
export interface CellType extends Topology {
  readonly code: number;
  readonly numNodes: number;
}

/** @internal The type of a cell of which only the nodes are known, as in a METIS file. */
export const SHAPELESS = 0;

/** @internal The type of all polygons of over 4 corners. Its counts in `CELL_TYPES` are 0, and `typeAt` has those of one element. */
export const POLYGON = 34;

function topology(shape: CellShape, dimension: number, numCorners: number, faces: string, edges = faces): Topology {
  const parse = (text: string): Boundary => (text.match(/\d+/g) ?? []).map((piece) => [...piece].map(Number));
  return { shape, dimension, numCorners, faces: parse(faces), edges: parse(edges) };
}

/** Each shape with its types as code:nodes. Complete orders rise first, then those with nodes on the edges alone. */
const FAMILIES: readonly (readonly [Topology, string])[] = [
  [topology("point", 0, 1, ""), "15:1"],
  [topology("line", 1, 2, "0 1", "01"), "1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11"],
  [
    topology("triangle", 2, 3, "01 12 20"),
    "2:3 9:6 21:10 23:15 25:21 42:28 43:36 44:45 45:55 46:66 20:9 22:12 24:15 52:18 53:21 54:24 55:27 56:30",
  ],
  [
    topology("quadrilateral", 2, 4, "01 12 23 30"),
    "3:4 10:9 36:16 37:25 38:36 47:49 48:64 49:81 50:100 51:121 16:8 39:12 40:16 41:20 57:24 58:28 59:32 60:36 61:40",
  ],
  [topology("polygon", 2, 0, ""), `${POLYGON}:0`],
  [
    topology("tetrahedron", 3, 4, "021 013 032 312", "01 12 20 30 32 31"),
    "4:4 11:10 29:20 30:35 31:56 71:84 72:120 73:165 74:220 75:286 137:16 32:22 33:28 79:34 80:40 81:46 82:52 83:58",
  ],
  [
    topology("hexahedron", 3, 8, "0321 0154 0473 1265 2376 4567", "01 03 04 12 15 23 26 37 45 47 56 67"),
    "5:8 12:27 92:64 93:125 94:216 95:343 96:512 97:729 98:1000 17:20 99:32 100:44 101:56 102:68 103:80 104:92 105:104",
  ],
  [
    topology("prism", 3, 6, "021 345 0143 0352 1254", "01 02 03 12 14 25 34 35 45"),
    "6:6 13:18 90:40 91:75 106:126 107:196 108:288 109:405 110:550 18:15 111:24 112:33 113:42 114:51 115:60 116:69 117:78",
  ],
  [
    topology("pyramid", 3, 5, "014 304 124 234 0321", "01 03 04 12 14 23 24 34"),
    "7:5 14:14 118:30 119:55 120:91 121:140 122:204 123:285 124:385 19:13 125:21 126:29 127:37 128:45 129:53 130:61 131:69",
  ],
];

const ALL: readonly CellType[] = FAMILIES.flatMap(([family, members]) =>
  members.split(" ").map((member) => {
    const [code, numNodes] = member.split(":").map(Number);
    return { ...family, code, numNodes };
  }),
);

/** @internal Each type at its code. Other places are empty. */
export const CELL_TYPES: readonly CellType[] = Object.assign([], ...ALL.map((type) => ({ [type.code]: type })));

/** @internal */
export const SHAPES: readonly CellShape[] = FAMILIES.map(([{ shape }]) => shape);

const polygons: CellType[] = [];

function polygonOf(numCorners: number): CellType {
  const faces = Array.from({ length: numCorners }, (_, i) => [i, (i + 1) % numCorners]);
  return { ...CELL_TYPES[POLYGON], numCorners, numNodes: numCorners, faces, edges: faces };
}

/** @internal The type of element e. */
export function typeAt({ offsets, types }: { offsets: Int32Array; types: Uint8Array }, e: number): CellType {
  if (types[e] !== POLYGON) return CELL_TYPES[types[e]];
  const size = offsets[e + 1] - offsets[e];
  polygons[size] ??= polygonOf(size);
  return polygons[size];
}

/** @internal The type of a shape that has so many nodes. By default it has only its corners. */
export function typeOf(shape: CellShape, numNodes?: number): CellType | undefined {
  if (shape === "polygon" && numNodes !== undefined)
    return numNodes > 4 ? CELL_TYPES[POLYGON] : numNodes > 2 ? linearType(2, numNodes) : undefined;
  return ALL.find((type) => type.shape === shape && type.numNodes === (numNodes ?? type.numCorners));
}

/** @internal The first-order type that has so many corners in a dimension. */
export function linearType(dimension: number, numCorners: number): CellType | undefined {
  return ALL.find((type) => type.dimension === dimension && type.numCorners === numCorners);
}

/** @internal The types that occur among `codes`. */
export function typesAmong(codes: Uint8Array): CellType[] {
  const seen = new Uint8Array(256);
  for (let i = 0; i < codes.length; i++) seen[codes[i]] = 1;
  return ALL.filter(({ code }) => seen[code]);
}
