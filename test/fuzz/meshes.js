// The seeds of the fuzzer for the mesh formats: what kerf writes in each form, and what only other programs write.

import * as meshes from "kerf/mesh";
import { cube } from "../distributed/ranks/support.js";

const FORMS = {
  "a.vtu": [{}, { binary: false }, { compress: true }, { appended: true }, { appended: true, compress: true }],
  "a.vtk": [4.2, 5.1].flatMap((version) => [false, true].map((binary) => ({ version, binary }))),
  "b.msh": [2.2, 4.1].flatMap((version) => [false, true].map((binary) => ({ version, binary }))),
  "a.inp": [{}],
  "a.su2": [{}],
  "b.mesh": [{}, { binary: true }],
  "a.obj": [{}],
  "a.stl": [{}, { binary: true }],
  "a.ply": [{}, { binary: true }],
};

const TEXTS = {
  "a.vtu": `<VTKFile type="PolyData"><PolyData>${`<Piece NumberOfPoints="5" NumberOfPolys="1" NumberOfLines="1">
<Points><DataArray type="Float32" NumberOfComponents="3">0 0 0 1 0 0 2 1 0 1 2 0 0 1 0</DataArray></Points>
<Polys><DataArray type="Int32" Name="connectivity">0 1 2 3 4</DataArray><DataArray type="Int32" Name="offsets">5</DataArray></Polys>
<Lines><DataArray type="Int32" Name="connectivity">0 1 2</DataArray><DataArray type="Int32" Name="offsets">3</DataArray></Lines>
<CellData><DataArray type="Int8" Name="m">1 2</DataArray></CellData></Piece>`.repeat(2)}</PolyData></VTKFile>`,
  "a.vtk": `# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nFIELD f 1\ns 1 1 string\nx\nPOINTS 4 float\n0 0 0 1 0 0 0 1 0 1 1 0
METADATA\nCOMPONENT_NAMES\na\n\n\n\nTRIANGLE_STRIPS 1 5\n4 0 1 2 3\nCELL_DATA 1\nSCALARS a int 1\nLOOKUP_TABLE t\n7\nLOOKUP_TABLE t 1
0 0 0 1\nPOINT_DATA 4\nCOLOR_SCALARS c 1\n0 1 0.5 1\nTEXTURE_COORDINATES t 1 float\n1 2 3 4\nVECTORS v double\n1 2 3 4 5 6 7 8 9 1 2 3\n`,
  "a.inp": `*Part, name=p\n*Node\n1, 0, 0\n2, 1, 0\n3, 0, 1\n4, 2, 0\n*Element, type=S3, elset=a\n1, 1, 2,\n3\n*Element, type=B32\n2, 1, 2, 4
*Elset, elset=b, generate\n1, 2, 1\n*Elset, elset=c\na, b, 2\n*End Part\n*Assembly\n*Instance, name=i, part=p\n*End Instance
*Instance, name=j, part=p\n1, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n*Elset, elset=d, instance=j\n1\n*Elset, elset=e\ni.1, j.a\n*End Assembly\n`,
  "a.su2": `NZONE= 2\n${[1, 2].map((zone) => `IZONE= ${zone}\nNDIME= 2\nNELEM= 1\n5 0 1 2 0\nNPOIN= 3\n0 0 0\n1 0 1\n0 1 2\nNMARK= 1\nMARKER_TAG= a\nMARKER_ELEMS= 1\n3 0 1\n`).join("")}`,
  "b.mesh":
    "MeshVersionFormatted 1\nDimension 2\nVertices 3\n0 0 1\n1 0 2\n0 1 0\nCorners 1\n1\nTriangles 1\n1 2 3 4\nEdges 1\n1 2 -3\nEnd\n",
  "a.obj":
    "o a\nv 0 0 0\nv 1 0 0\nv 2 1 0\nv 1 2 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\ng b c\nf 1/1/1 2//1 3/1 \\\n-2 -1\nl 1 2 3\np 4\n",
  "a.ply": `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty uchar red\nelement tristrips 1
property list int int vertex_indices\nelement edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n0 0 1\n1 0 2\n0 1 3\n1 1 4\n8 0 1 2 3 -1 0 1 3\n0 1\n`,
};

/** Rows of a name, its samples and a reader. `written` gives the bytes that a writer makes, and `use` takes a mesh. */
export function meshSeeds(written, use) {
  const plain = cube(1);
  const field = (count) => [{ name: "t", components: 2, type: "float32", values: new Float64Array(2 * count).fill(3) }];
  const mesh = meshes.Mesh.adopt({
    ...plain,
    nodeData: field(plain.numNodes),
    cellData: field(6),
    boundaryData: field(0),
  });
  const parts = [0, 0, 0, 1, 1, 1];
  return Object.entries(FORMS).map(([name, forms]) => [
    name,
    [
      ...forms.map((form) => written(name, (path) => meshes.writeMesh(path, mesh, { parts, ...form }))),
      ...(name in TEXTS ? [TEXTS[name]] : []),
    ],
    (path) => {
      const read = meshes.readMesh(path);
      use(meshes.includeLooseElements(meshes.mergeNodes(read)));
      // What was read must be written, and that must be read again.
      const copy = `${path}.copy.${read.numCells % 2 ? "vtu" : "msh"}`;
      meshes.writeMesh(copy, read);
      try {
        meshes.readMesh(copy);
      } catch (cause) {
        throw new Error("kerf cannot read what it wrote", { cause });
      }
    },
  ]);
}
