// Formats that kerf knows by their first bytes but does not read. The refusal names each, and a way to convert it.

import { KerfError } from "../../core/errors.js";

/** A test on the first bytes, with one character for each, what a sentence calls the file, and what to do. */
type Foreign = readonly [mark: RegExp, title: string, advice: string];

const TO_CSV = "save it as CSV";
const UNPACK = "unpack it, and give kerf the file inside";
const RECOMPRESS = "unpack it, or compress it with gzip";
const BY_NETWORKX = "convert it to GraphML or an edge list with networkx, igraph or Gephi";
const BY_GMSH = "open it in Gmsh, and export it as .msh";
const BY_MESHIO = "convert it with `meshio convert FILE out.vtu`";

/** Control characters other than line ends are spelt as their pictures, such as ␀ for a zero byte. */
const BINARY: readonly Foreign[] = [
  [/^PK␃␄.{26}[^␀]*\.npy/s, "a NumPy or SciPy archive (.npz)", "write it with numpy.savetxt or scipy.io.mmwrite"],
  [/^PK␃␄.*(\[Content_Types\]|xl\/|docProps\/|opendocument\.spreadsheet)/s, "a spreadsheet in a zip archive", TO_CSV],
  [/^PK␃␄/, "a zip archive", UNPACK],
  [/^.{257}ustar[␀ ]/s, "a tar archive", UNPACK],
  [/^(7z\xbc\xaf|Rar!␚)/, "a 7z or RAR archive", UNPACK],
  [/^BZh\d1AY/, "compressed with bzip2", RECOMPRESS],
  [/^\xfd7zXZ/, "compressed with xz", RECOMPRESS],
  [/^\x28\xb5\x2f\xfd/, "compressed with Zstandard", RECOMPRESS],
  [/^(\xff\xfe␀␀|␀␀\xfe\xff)/, "in UTF-32", "save it as UTF-8"],
  [/^\xd0\xcf␑\xe0/, "an Excel workbook (.xls)", TO_CSV],
  [/^\x93NUMPY/, "a NumPy array (.npy)", "write it with numpy.savetxt"],
  [/^\x80[␂-␅]/, "a Python pickle", "load it in Python, and write it as CSV or GraphML"],
  [/^(PAR1␕|ARROW1␀)/, "a Parquet or Arrow table", "write it with pandas' to_csv"],
  [/^SQLite format 3␀/, "an SQLite database or a GeoPackage", "export the table as CSV"],
  [/^(RD[XAB]\d\n|X\n␀␀␀)/, "an R data file", "write it with write.csv"],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file", "write it with writematrix, or with scipy.io.loadmat and mmwrite"],
  [/^CDF[␁␂␅]/, "an Exodus or other NetCDF file", BY_MESHIO],
  [/^(\x89HDF\r\n.*CGNS|.{4}ADF Database)/s, "a CGNS file", BY_GMSH],
  [/^\x89HDF\r\n/, "an HDF5 file, such as Exodus, CGNS or MED", BY_MESHIO],
  [/^#!TDV\d/, "a binary Tecplot file", "save it as text, and convert that with meshio"],
  [/^LASF.{20}␁/s, "a LAS point cloud", "write its points as text with las2txt or PDAL"],
  [/^␀␀\x27\n/, "a shapefile", "convert it with `ogr2ogr -f CSV -lco GEOMETRY=AS_XY`"],
  [/^glTF[␁␂]/, "a glTF model", "export it as OBJ, PLY or STL"],
  [/^(%PDF-\d|\x89PNG|\xff\xd8\xff)/, "a document or a picture", "give kerf the data that it shows"],
];

/** The marks are looked for past the comments of these formats. */
const COMMENT = /^\s*(#|\/[/*]|\$|c |c$|Creator |Version )/;
const TEXT: readonly Foreign[] = [
  [/^graph\s*\[/, "a GML graph", BY_NETWORKX],
  [/^(strict\s+)?(di)?graph\s*("[^"\n]*"|\w*)\s*\{/i, "a Graphviz graph", BY_NETWORKX],
  [/^(<\?xml[^>]*>\s*)?<gexf/, "a GEXF graph", BY_NETWORKX],
  [
    /^(LEDA\.GRAPH|>>(di)?graph6<<|>>sparse6<<|nodedef>|\(tlp "|dl\s+n\s*=)/i,
    "a LEDA, graph6, GDF, Tulip or UCINET graph",
    BY_NETWORKX,
  ],
  [
    /^.*\n[ \d]+\n[rcpiq][suhzr][ae] +\d+ +\d+ +\d+.*\n *\(/i,
    "a Harwell-Boeing or Rutherford-Boeing matrix",
    "convert it to Matrix Market with scipy.io.hb_read and mmwrite",
  ],
  [/^p w?cnf \d/, "a DIMACS formula", "write its clauses as the nets of an hMETIS file"],
  [/^NAME *:.*\n(.*\n)?(.*\n)?TYPE *:/, "a TSPLIB problem", "keep only the lines of its NODE_COORD_SECTION"],
  [/^[CN]?OFF\s+\d+ +\d+ +\d+/, "an OFF mesh", BY_MESHIO],
  [/(^|\n)(BEGIN BULK|CEND *\n)|^(SOL \d+\s|GRID(\*? *, *\d+ *,|\*? {3,}\d+ +.*\d\.))/, "a Nastran deck", BY_MESHIO],
  [/^-1 *\n +(15|18|151|164|78[01]|24\d\d) *\n/, "an I-DEAS universal file (UNV)", BY_GMSH],
  [/^\*(KEYWORD|ELEMENT_(SOLID|SHELL|BEAM))\b/im, "an LS-DYNA deck", "export it from LS-PrePost as an Abaqus deck"],
  [/^mesh3d\s+dimension\s/, "a Netgen mesh", BY_MESHIO],
  [/^(TITLE *=.*\s+)?(FILETYPE *=.*\s+)?VARIABLES *=|^ZONE\s+[A-Z]+ *=/i, "a Tecplot file", BY_MESHIO],
  [/^\((0 "|1 "|2 [23]\))/, "a Fluent mesh", BY_MESHIO],
  [/^(<\?xml[^>]*>\s*)?(<!DOCTYPE[^>]*>\s*)?<Xdmf/, "an XDMF mesh", BY_MESHIO],
  [/^FoamFile\s*\{/m, "an OpenFOAM file", "convert the case with foamToVTK"],
  [/^ISO-10303-21;/, "a STEP model", "mesh it with Gmsh first"],
  [/^VERSION [\d.]+\s+FIELDS /, "a PCD point cloud", "convert it to PLY or XYZ with PCL or Open3D"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "fetch the file itself with `git lfs pull`"],
  [/^<(!DOCTYPE html|html)/i, "a web page", "download the raw file"],
  [/^<\?xml/, "an XML document of a kind that is not GraphML or VTU", "convert it to one of those"],
  [
    /^(\{\s*"[^"\n]*"\s*:|\[\s*[[{]\s*["[\d-])/,
    "JSON",
    "parse it in a script and pass it to Graph.fromEdges or partitionPoints, or write it as CSV",
  ],
];

function refuse(name: string, text: string, formats: readonly Foreign[]): void {
  const found = formats.find(([mark]) => mark.test(text));
  if (found) throw new KerfError("INVALID_FILE", `${name} is ${found[1]}, which kerf does not read; ${found[2]}`);
}

/** Throws if a file that begins with these bytes is in a known binary format. */
export function refuseBinary(name: string, bytes: Uint8Array): void {
  const head = bytes.subarray(0, 2048);
  // Plain text is spared the time that it takes to compile the marks.
  if (head.every((byte) => byte >= 9 && byte < 128)) return;
  const codes = Array.from(head, (byte) => (byte < 32 && byte !== 10 && byte !== 13 ? 0x2400 + byte : byte));
  refuse(name, String.fromCharCode(...codes), BINARY);
}

/** Throws if a file that begins with this text is in a known format of text. */
export function refuseText(name: string, text: string): void {
  // Its marks are comments to any other format.
  if (/\.lgl(\.gz)?$/i.test(name)) refuse(name, text, [[/^# /, "an LGL graph", BY_NETWORKX]]);
  const lines = text.slice(0, 2048).split(/\r\n?|\n/);
  const body = lines
    .filter((line) => !COMMENT.test(line))
    .join("\n")
    .trimStart();
  if (/[^\s\d]/.test(body)) refuse(name, body, TEXT);
}
