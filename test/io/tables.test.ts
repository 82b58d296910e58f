import { describe, expect, test } from "vitest";
import { readGraph, readingOf, readPoints } from "../../lib/index.js";
import { formatOf } from "../../lib/io/formats.js";
import { file } from "../support/files.js";
import { edgesOf, expectError, quietly } from "../support/judge.js";

const ENDS = [
  [0, 1],
  [0, 2],
  [1, 2],
  [2, 3],
  [1, 4],
  [3, 4],
];
const NAMES = "ann bob cyd dan eve".split(" ");
const WEIGHTED = ENDS.map(([u, v], e) => `${u}-${v}:${e + 0.5}`).sort();
const PLAIN = ENDS.map(([u, v]) => `${u}-${v}:1`).sort();

/** A line for each edge. In `form`, i and n are its number from 0 and from 1, u and v its ends, U and V their names, and w its weight. */
const rows = (form) =>
  ENDS.map(
    ([u, v], i) =>
      `${form.replace(/\b[inuvUVw]\b/g, (key) => ({ i, n: i + 1, u, v, U: NAMES[u], V: NAMES[v], w: i + 0.5 })[key])}\n`,
  ).join("");
const numbered = (graph) =>
  edgesOf(graph)
    .map((edge) => edge.replace(/[a-z]+/g, (name) => NAMES.indexOf(name)))
    .sort();
const read = (text, options) => quietly(() => readGraph(file("a.txt", text), options));
const warningsOf = (input) => readingOf(input).warnings.join("\n");

describe("edge lists", () => {
  test.each([
    ["pandas' row numbers between tabs", `\tsource\ttarget\tweight\n${rows("i\tu\tv\tw")}`, WEIGHTED],
    ["those between spaces", ` weight target source\n${rows("i w V U")}`, WEIGHTED],
    ["those of a table that was saved twice", `,Unnamed: 0,a,b,w\n${rows("i,i,u,v,w")}`, WEIGHTED],
    ["those with no header, before names", rows("i,U,V,w"), WEIGHTED],
    ["those with no header, before numbers", rows("i,u,v,w"), WEIGHTED],
    ["R's row names", `"von" "nach"\n${rows('"n" u v')}`, PLAIN],
    ["names with spaces between tabs", `Node A\tNode B\tEdge weight\n${rows("u\tv\tw")}`, WEIGHTED],
    ["NumPy's header", `# weight,src,dst\n${rows("w,u,v")}`, WEIGHTED],
    ["decimal commas between tabs", rows("U\tV\tw").replaceAll(".", ","), WEIGHTED],
    ["a column of text with other separators and lines", `from,to,tags\n${rows('U,V,"a;b\nc"')}`, PLAIN],
    ["a third column of text", rows("u v friend"), PLAIN],
    ["titles", `Our survey\nMarch 2020\n\nsource,target,year\n${rows("U,V,2020")}`, PLAIN],
    ["a header that is repeated", `from,to\n${rows("U,V").replace("\n", "\nfrom,to\n")}`, PLAIN],
    ["a key before the ends", `pair_id,user_id,friend_id\n${rows("n,u,v").replace(/^/gm, "70").slice(0, -2)}`, PLAIN],
    ["a date before them", `when,who,whom\n${rows("2024-01-11,U,V")}`, PLAIN],
    ["a Unix time before them", rows("1700000000 u v"), PLAIN],
    ["Unix times after them", rows("u v 1700000000"), PLAIN],
    ["weights and then times", rows("u v w 1700000000000"), WEIGHTED],
    ["names that pair them", `ride,kind,started_at,start_stop,end_stop\n${rows("R-n,bike,2024-01-10,U,V")}`, PLAIN],
    ["a period after them", `who,whom,start,end\n${rows("U,V,2001,2004")}`, PLAIN],
    ["Neo4j's types", `:START_ID(Stop),weight:float,:END_ID(Stop),:TYPE\n${rows("u,w,v,NEXT")}`, WEIGHTED],
    ["the kind of link between names", rows("U knows V"), PLAIN],
    ["the kind of link between numbers", rows("u\tpp\tv"), PLAIN],
    ["a relation between them", `h,r,t\n${rows("U,P31,V")}`, PLAIN],
    ["a predicate between them", `subject,predicate,object\n${rows("u,is-n,v")}`, PLAIN],
    ["rows and columns for names", `row,col,value\n${rows("u,v,w")}`, WEIGHTED],
    ["a weight between them", `who,weight,whom\n${rows("U,w,V")}`, WEIGHTED],
    ["a score", `gene1 gene2 combined_score\n${rows("U V w")}`, WEIGHTED],
    ["pandas' numbers for names", `0,1,2\n${rows("u,v,w")}`, WEIGHTED],
    ["one end spelt as real numbers", `source,target\n${rows("u,v.0")}`, PLAIN],
    ["their counts above them", `5 6\n${rows("u v")}`, PLAIN],
    ["their counts on two lines", `5\n6\n${rows("u v w")}`, WEIGHTED],
  ])("are read without a doubt with %s", (_, text, edges) => {
    const graph = read(text);
    expect([numbered(graph), warningsOf(graph), formatOf(file("a.csv", text)).name]).toEqual([edges, "", "edgelist"]);
  });

  test.each([
    [`Von;Nach;Stärke\n${rows("U;V;w")}`, WEIGHTED, /3 \("Stärke"\) may hold the weights/, { weightColumn: "stärke" }],
    [`source,target,km\n${rows("u,v,w")}`, PLAIN, /"km"\) may hold the weights.*--unweighted/, { weighted: false }],
    [rows("u v w 7"), WEIGHTED, /columns 3 and 4 may hold the weights/, { weightColumn: 3 }],
    [rows("u v 2020"), PLAIN, /column 3 may hold the weights/, { weighted: false }],
    [rows("i,u,v"), PLAIN, /may be columns 1 and 2, or columns 2 and 3.*--ends/, { ends: [2, 3] }],
    [`who,whom\n${rows("U,V")}`, PLAIN, /"who" and "whom" in the first row occur nowhere else/, { header: true }],
    [`Our own survey\n${rows("U V")}`, PLAIN, /may be a title, or a row.*--no-header/, { header: false }],
    [`0,1,2\n${rows("u,v,1")}`, PLAIN, /"0,1,2" may be a header, or data/, { header: true }],
  ])("%j is refused until an option settles it", (text, edges, message, options) => {
    expectError(() => read(text), "INVALID_FILE", message);
    const graph = read(text, options);
    expect([numbered(graph), warningsOf(graph)]).toEqual([edges, ""]);
  });

  test.each([
    [`${rows("U V")}#tag ann\n`, /line 7: this may be a comment or a row/],
    [`${rows("U,V")}#12,ann\n`, /line 7: this may be a comment or a row/],
    [`#tag,ann\n${rows("U,V")}`, /may be a title, or a row whose names need quotes/],
    [`${rows("u,v")}NA,3\n`, /"NA" stands among ids that are numbers/],
    ["0,1\n1,2\n2,3\n3,1\n", /"0,1" may be pandas' header.*--header/],
    [`0 1 2\n${rows("u v n")}`, /"0 1 2" may be pandas' header/],
    ["start,end\nend,mid\nmid,start\n", /"start,end" may be a header, or data/],
    ["10 20\n11 21\n12 22\n13 23\n", /hardly any two edges share a vertex/],
    ["5 4\n1 2\n2 3\n3 4\n3 5\n", /"5 4" at the top may be the size of the graph, or an edge/],
    ["order_id,user_id,item_id\n91,1,11\n92,1,12\n93,2,13\n94,2,11\n", /the ends of the edges may be/],
    ["0 1 1700000000\n1  1700000001\n2 3 1700000002\n", /line 2: expected 3 fields/],
    ["source,target\n1.3e+18,1\n1,2\n", /"1.3e\+18" has lost digits/],
    [`from,to,weight\n${rows("U,V,w")}Total,,18\n`, /line 8: the last row is a total/],
    [`from,to,weight\n${rows("U,V,w")}Total,all,18\n`, /line 8: the last row is a total/],
    [`SUID,interaction,name,shared name\n${rows("n,pp,U (pp) V,U (pp) V")}`, /--ends/],
    [`${rows("U,V")}Ann,eve\n`, /"ann" and "Ann" may be one vertex/],
    ["source,target\n", /only a header/],
  ])("%j is refused with the cause", (text, message) => {
    expectError(() => read(text), "INVALID_FILE", message);
  });

  test.each([
    ["from;to;weight\n1;2;1.250\n2;3;80\n", ",", 1250],
    ["from;to;weight\n1;2;1.250\n2;3;80\n", ".", 1.25],
    ['from,to,weight\n1,2,"1,250"\n2,3,80\n', ".", 1250],
  ])("%j needs its decimal sign, here %s", (text, decimal, weight) => {
    expectError(() => read(text), "INVALID_FILE", /a decimal sign or a thousands separator.*--decimal/);
    expect(edgesOf(read(text, { decimal }))).toEqual([`1-2:${weight}`, "2-3:80"]);
  });

  test("an id of 19 digits stays exact beside ids that are spelt in two ways", () => {
    const text = "source,target\n1300000000000000001,7.0\n7,1300000000000000002\n";
    expect(read(text).labels).toEqual(["1300000000000000001", "7", "1300000000000000002"]);
  });

  test.each([
    ["a bipartite graph", "1,101,5\n1,102,3\n2,101,4\n3,102,1\n", 5],
    ["one whose second side has names", "1,ash,3\n2,ash,1\n3,elm,2\n3,ash,1\n", 5],
    ["a path", "0,1,3\n1,2,1\n2,3,4\n3,4,2\n", 5],
    ["a tree", "id,parent,weight\n1,0,1\n2,0,2\n3,1,1\n4,1,2\n", 5],
    ["a star", "hub ash 1\nhub elm 2\nhub fir 3\nhub oak 4\n", 5],
  ])("the first two columns are the ends of %s", (_, text, numVertices) => {
    expect(read(text)).toMatchObject({ numVertices, numEdges: 4, edgeWeights: expect.any(Float64Array) });
  });

  test("a key is told from an end in a list whose top has no vertex twice", () => {
    const scattered = (i) => 1e6 + ((i * 7919) % 20011);
    const lines = Array.from({ length: 20011 }, (_, i) => `${3 * i + 5},${scattered(i)},${scattered(i + 1500)}\n`);
    expect(read(`ref,who,whom\n${lines.join("")}`)).toMatchObject({ numVertices: 20011, edgeWeights: undefined });
  });

  test("counts keep isolated vertices, and a first edge that looks like them can be kept", () => {
    expect(read(`7 6\n${rows("u v")}`)).toMatchObject({ numVertices: 7, numEdges: 6 });
    expect(read(`7 6\n${rows("u v")}`, { header: false }).numEdges).toBe(7);
  });

  test("a name may begin with # between spaces, where a comment would leave no edge", () => {
    expect(edgesOf(read("a #b\n#b c # a remark\n# another\n"))).toEqual(["#b-c:1", "a-#b:1"]);
  });

  test("the facts name each column", () => {
    const path = file("a.csv", `;a;b;cost;note\n${rows("i;U;V;w;x")}`);
    const reading = readingOf(readGraph(path));
    expect(reading).toEqual({
      format: "edgelist",
      header: true,
      separator: ";",
      columns: [
        { number: 1, name: "" },
        { number: 2, name: "a", role: "source" },
        { number: 3, name: "b", role: "target" },
        { number: 4, name: "cost", role: "weight" },
        { number: 5, name: "note" },
      ],
      remarks: [],
      warnings: [],
    });
  });

  test("naming a column implies a header, and a separator can be given", () => {
    expect(numbered(read(`who:whom\n${rows("U:V")}`, { ends: ["who", "whom"], separator: ":" }))).toEqual(PLAIN);
  });

  test.each([
    ["a\tb\tw\tn\nx\ty\t1\t2\n\ty\t3\t4\n", {}, "INVALID_FILE", /line 3: expected the two ends of an edge/],
    [`9 9\n${rows("u v w")}`, {}, "INVALID_FILE", /"9 9" is too short for an edge/],
    ["a,b\n1,2\n", { ends: ["a", "c"] }, "INVALID_ARGUMENT", /has no column "c"; it has the columns "a", "b"/],
    ["1,2\n", { weightColumn: 3 }, "INVALID_ARGUMENT", /has no column 3; it has 2 columns and no header/],
    ["1,2\n", { ends: [0, 1] }, "INVALID_ARGUMENT", /a name, or a number from 1/],
    ["1,2\n", { ends: [1, 1] }, "CONFLICTING_CONSTRAINTS", /need a column each/],
  ])("%j with %j is refused", (text, options, code, message) => {
    expectError(() => read(text, options), code, message);
  });
});

describe("columns that resemble ends", () => {
  const lines = (count, row) => Array.from({ length: count }, (_, i) => `${row(i)}\n`).join("");
  const kind = (i) => ["likes", "buys"][(i >> 1) % 2];
  const endsOf = (graph) =>
    ["source", "target"].map((end) => readingOf(graph).columns.find(({ role }) => role === end).number);

  test.each([
    ["an index before a tree from 0", lines(9, (i) => `${i},${i + 1},${i >> 1}`), [2, 3]],
    ["an index before a tree from 1", lines(9, (i) => `${i},${i + 2},${1 + (i >> 1)}`), [2, 3]],
    ["an index from 1 before a tree", lines(9, (i) => `${i + 1},${i + 2},${1 + (i >> 1)}`), [2, 3]],
    ["an index before two sides", lines(12, (i) => `${i + 1},${i >> 1},${6 + (i % 3)}`), [2, 3]],
    ["an index, two sides and weights", lines(12, (i) => `${i},${i >> 1},${6 + (i % 3)},${1 + (i % 5)}`), [2, 3]],
    ["the index of a filtered table", lines(12, (i) => `${3 * i},${(i + 1) % 12},${(i + 6) % 12}`), [2, 3]],
    ["two relations between numbers", lines(8, (i) => `${i >> 1} ${kind(i)} ${4 + (i % 3)}`), [1, 3]],
    ["two relations between codes", lines(6, (i) => `u${i >> 1} ${kind(i)} m${i % 2}`), [1, 3]],
    ["many relations between two sides", lines(90, (i) => `d${i % 7}\tr${i % 11}\tp${i % 19}`), [1, 3]],
    ["many relations between numbers", lines(90, (i) => `${100 + i}\tr${i % 11}\t${150 + i}`), [1, 3]],
    [
      "a path with large weights",
      `bus1,bus2,mw\n${lines(40, (i) => `${i},${i + 1},${1 + ((i * 17 + 5) % 40)}`)}`,
      [1, 2],
    ],
    [
      "a path with large weights and kinds",
      lines(40, (i) => `${i},${i + 1},${1 + ((i * 17 + 5) % 40)},${kind(i)}`),
      [1, 2],
    ],
    ["a time before a star with weights", lines(8, (i) => `${1.7e9 + i},0,${i + 1},${1 + ((i * 3) % 8)}`), [2, 3]],
    ["an index before a star", lines(6, (i) => `${i + 1},0,${1 + ((i * 5) % 6)}`), [2, 3]],
    [
      "two relations between few names",
      lines(6, (i) => `${NAMES[i >> 1]} ${kind(i)} ${["tea", "jam"][i % 2]}`),
      [1, 3],
    ],
    ["a period of small numbers", `who,whom,start,end\n${rows("U,V,i,n")}`, [1, 2]],
  ])("a list with %s is refused until its ends are named", (_, text, ends) => {
    expectError(() => read(text), "INVALID_FILE", new RegExp(`columns ${ends[0]}\\b.* and ${ends[1]}\\b.*--ends`));
    expect(endsOf(read(text, { ends, weighted: false }))).toEqual(ends);
  });

  test.each([
    ["an index before a ring with weights", lines(9, (i) => `${i},${i},${(i + 1) % 9},${i}.5`), [2, 3]],
    ["two sides with large weights", lines(14, (i) => `${i},${14 + (i % 3)},${1 + ((i * 37) % 100)}`), [1, 2]],
    ["a key that equals one end", `nr,who,whom\n${lines(5, (i) => `${i + 1},0,${i + 1}`)}`, [2, 3]],
    ["an id that describes one end", `emp,boss,dept_id\n${lines(9, (i) => `e${i},b${i % 3},${70 + (i % 3)}`)}`, [1, 2]],
    [
      "ids that look like times",
      `who,whom,start,end\n${lines(6, (i) => `${1e9 + i},${1e9 + (i >> 1) + 3},2001,2004`)}`,
      [1, 2],
    ],
    [
      "named ends that look like times",
      `ref,line,start,end\n${lines(6, (i) => `r${i},l${i % 2},${1e9 + i},${1e9 + ((i + 1) % 6)}`)}`,
      [3, 4],
    ],
    [
      "a tree with large weights",
      lines(30, (i) => `${i + 1},${((i * 7) % (i + 1)) >> 1},${20 + ((i * 13) % 23) - 19 * (i % 2)}`),
      [1, 2],
    ],
    ["a remark on each edge", lines(40, (i) => `u${i % 7},m${i % 11},seen on day ${i % 23}`), [1, 2]],
    ["an id and a line before a start and an end", `id,line,start,end\n${rows("n,red,u,v")}`, [3, 4]],
    ["named ends before their zones", `from,to,from_zone,to_zone\n${rows("u,v,V,U")}`, [1, 2]],
  ])("a list with %s is read", (_, text, ends) => {
    expect(endsOf(read(text, { weighted: false }))).toEqual(ends);
  });

  test.each([
    ["that go on elsewhere", "0,1\n4,5\n0,4\n1,5\n2,0\n3,2\n1,3\n"],
    ["of two sides", `0,1\n${lines(10, (i) => `${i >> 1},${5 + (i % 3)}`)}`],
  ])("0,1 may be pandas' header above edges %s", (_, text) => {
    expectError(() => read(text), "INVALID_FILE", /"0,1" may be pandas' header.*--header/);
    expect(read(text, { header: false }).numEdges).toBe(read(text, { header: true }).numEdges + 1);
  });

  test("0,1 needs no answer if that edge comes again without a weight", () => {
    expect(read("0,1\n3,4\n0,1\n1,3\n2,4\n").numEdges).toBe(4);
  });

  test("Cytoscape's table of edges is not taken for points", () => {
    const text = `SUID,EdgeBetweenness,interaction,name\n${rows("n,w,pp,U (pp) V")}`;
    expect(formatOf(file("a.csv", text)).name).toBe("edgelist");
    expectError(() => read(text), "INVALID_FILE", /--/);
  });
});

describe("points", () => {
  const points = (text, options) => quietly(() => readPoints(file("a.txt", text), options));
  const coordinates = Float64Array.from(ENDS.flatMap(([u], i) => [i + 0.5, u + 0.25]));

  test.each([
    `stop_id,stop_name,stop_lat,stop_lon\n${rows("n,Stop n,w,u.25")}`,
    `Ort;Hoch;Rechts\n${rows("Ort n;w;u.25").replaceAll(".", ",")}`,
    `# x y\n${rows("w u.25")}`,
    `"","X","x","y"\n${rows('"n",n,w,u.25')}`,
    `label,centreY,centreX,size\n${rows("a,u.25,w,v")}`,
    `fid,ycoord,xcoord\n${rows("n,u.25,w")}`,
    `posx,posy\n${rows("w,u.25")}`,
    `//X,Y,R,G,B\n6\n${rows("w,u.25,255,u,v")}`,
    rows("C w u.25"),
    `6\n${rows("w u.25")}`,
    `2\n6\n${rows("i w u.25")}`,
    `WKT,people,area\n${rows('"POINT (w u.25)",n,v.5')}`,
    `geometry\n${rows("POINT (w u.25)")}`,
  ])("%j is known for points, and read without a doubt", (text) => {
    const table = points(text);
    expect([table.coordinates, warningsOf(table), formatOf(file("a.csv", text)).name]).toEqual([
      coordinates,
      "",
      "points",
    ]);
  });

  test("intensities and colours after x, y and z are left out, and so is a column that numbers the rows", () => {
    const clouds = [points(rows("w u.25 v.5 255 u 0")), points(rows("w u.25 v.5 -119"))];
    const scan = readPoints(file("a.pts", `6\n${rows("w u.25 v.5 n.75")}`));
    expect([...clouds, scan].map(({ dimension }) => dimension)).toEqual([3, 3, 3]);
    expect(points(rows("n w u.25"))).toMatchObject({ coordinates, ids: Float64Array.of(1, 2, 3, 4, 5, 6) });
    expect(points(rows("w u.25 v.5 255 u 0 n.75")).dimension).toBe(3);
    expect(points(`//X Y Z Intensity\n${rows("w u.25 v.5 n.75")}`).dimension).toBe(3);
  });

  test.each([
    [rows("w u.25 v.5 n.75").replace(/\.75/g, "00.75"), /all or some of columns 1, 2, 3 and 4; name them with --axes/],
    [`pickup_lat,pickup_lon,drop_lat,drop_lon\n${rows("w,u,v,n")}`, /name them with --axes/],
    ['name,area,shape\na,1.5,"POLYGON ((0 0,1 0,0 1,0 0))"\n', /column 3 \("shape"\) holds shapes/],
    [`x1,y1,x2,y2\n${rows("w,u.25,v.5,n.75")}`, /1 \("x1"\), 2 \("y1"\), 3 .* name them with --axes/],
    ["name,lat,lon\n", /only a header/],
    ["stop_id,stop_lat,stop_lon\n", /only a header/],
    ["shop,x,y\nA,1,2\n#2 Main Street,3,4\nC,5,6\n", /line 3: this may be a comment or a row/],
    ["name,x,y,weight\na,1,2,3\nb,4,5,6\nTotal,,,9\n", /line 4: the last row is a total/],
  ])("%j is known for points, and refused with the cause", (text, message) => {
    expect(formatOf(file("a.csv", text)).name).toBe("points");
    expectError(() => points(text), "INVALID_FILE", message);
  });

  test("options name the axes, the weights and the ids", () => {
    const table = points(`p,q,r,s,t\n${rows("u.25,v,k-n,w,2")}`, {
      axes: ["s", 1],
      weightColumn: ["t", "q"],
      idColumn: "r",
    });
    expect(table).toMatchObject({
      coordinates,
      weightsPerPoint: 2,
      ids: ENDS.map(() => expect.stringMatching(/^k-\d$/)),
    });
    expect([...table.weights.subarray(0, 4)]).toEqual([2, 1, 2, 2]);
    expect(points(`x,y,weight\n${rows("w,u,v")}`, { weighted: false }).weights).toBeUndefined();
  });

  test("a header says which axes are latitude and longitude", () => {
    expect(points(`lng,lat\n${rows("w,u")}`).geographic).toEqual({ latitude: 1, longitude: 0 });
  });
});

describe("what only looks doubtful", () => {
  test.each([
    ["a path from 0", "0,1\n1,2\n2,3\n3,4\n", 4],
    ["a path that counts down", "5 4\n4 3\n3 2\n2 1\n1 0\n", 5],
    ["a first edge of weight 2", "0 1 2\n0 2 5\n1 2 1\n2 3 4\n", 4],
    ["an edge that is struck out", "1,2\n#2,4\n2,3\n", 2],
  ])("has no warning: %s", (_, text, numEdges) => {
    const graph = read(text);
    expect([graph.numEdges, warningsOf(graph)]).toEqual([numEdges, ""]);
  });

  test("R's V1 and V2 are a header, also above numbered names", () => {
    expect(read("V1,V2\nn1,n2\nn2,n3\n").labels).toEqual(["n1", "n2", "n3"]);
  });

  test("a matrix that pandas saved without its index has numbers for names", () => {
    const graph = read("1,3,2,7,5\n0,1,0,0,1\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n1,0,0,1,0\n");
    expect([graph.labels.join(), graph.numEdges, warningsOf(graph)]).toEqual(["1,3,2,7,5", 5, ""]);
  });
});

describe("rows of points", () => {
  const points = (text, options) => quietly(() => readPoints(file("a.txt", text), options));

  test("may be longer than the usual sample", () => {
    const row = (i) => Array.from({ length: 1536 }, (_, a) => Math.sin(i + a).toExponential(18)).join(" ");
    expect(points([1, 2, 3].map(row).join("\n"))).toMatchObject({ numPoints: 3, dimension: 1536 });
    const outline = `"POLYGON((${"1.5 2.5,".repeat(4000)}))"`;
    expect([...points(`shape,lat,lon\n${outline},1,2\n${outline},3,4\n`).coordinates]).toEqual([1, 2, 3, 4]);
  });

  test("may have a name with a # in quotes", () => {
    const table = (name) => points(`shop,x,y\nA,1,2\n${name},3,4\nC,5,6\n`);
    expect([table('"#2 Main Street"').numPoints, table("# B").numPoints]).toEqual([3, 2]);
  });

  test("may be atoms that go by number, of which the first is at the origin", () => {
    expect(points("2\n\n8 0 0 0\n1 0.96 0 0\n")).toMatchObject({ numPoints: 2, dimension: 3 });
  });
});

test("the top of a wide table from pandas shows whether it holds points or a matrix", () => {
  const formatFor = (width, entry, corner = [""]) => {
    const columns = [...Array(width).keys()];
    const body = columns
      .slice(0, width > 64 ? 5 : 20)
      .map((i) => [...corner.map(() => i), ...columns.map((j) => entry(i, j))]);
    return formatOf(file("a.csv", [[...corner, ...columns], ...body].join("\n"))).name;
  };
  const feature = (i, j) => 2 + Math.sin(7 * i + j);
  expect([formatFor(64, feature), formatFor(900, feature), formatFor(900, feature, [])]).toEqual(
    Array(3).fill("points"),
  );
  for (const width of [2500, 4096]) expect(formatFor(width, (i, j) => Number(j === i + 1))).toBe("adjacency");
});
