// One small file of each format, for the tests and the fuzzer. Each graph is the path 0-1-2-3 with the weights 2, 3 and 4.

export const GRAPH_FILES = {
  chaco: ["a.chaco", "4 3 101\n1 2 2\n2 1 2\n2 3 3\n3 2 3 4 4\n4 3 4\n"],
  adjacency: ["a.csv", ",0,1,2,3\n0,0,2,0,0\n1,2,0,3,0\n2,0,3,0,4\n3,0,0,4,0\n"],
  "edge-index": ["a.txt", "0 1 2 1 2 3\n1 2 3 0 1 2\n1 2 3 1 1 1\n"],
  networkx: [
    "a.edgelist",
    "0 1 {'weight': 2}\n1 2 {'via': ['a, b', {'weight': 9}], 'weight': np.float64(3.0)}\n2 3 {\"weight\": 4}\n",
  ],
  adjlist: ["a.txt", "#main.py\n# GMT Mon Jan  6 10:00:00 2025\n# \n0 1\n1 2\n2 3\n3\n"],
  dimacs: ["a.gr", "c a path\np sp 4 6\na 1 2 2\na 2 1 2\nc\na 2 3 3\na 3 2 1\na 3 4 4\na 4 3 4\n"],
  konect: ["out.path", "% asym posweighted\n% 3 4 4\n0 1 2 1262304000\n1 2 3 1262304001\n3 2 4 1262304002\n"],
  pajek: [
    "a.net",
    '*Network p\n*Vertices 4\n1 "0" 0.1 0.2\n2 "1"\n3 2\n4 3\n*Arcs\n1 2 2 c Red\n*Edges\n2 3 3\n3 4 4\n',
  ],
  graphml: [
    "a.xml",
    `<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="weight" attr.type="double"><default>3</default></key>
<graph edgedefault="undirected">
<edge source="2" target="3"><data key="d0"> 4.0 </data></edge>
<node id="0"/><node id="1"><data key="look"><y:Shape><node/></y:Shape></data><graph><node id="2"/></graph></node><node id="3"/>
<edge source="0" target="1"><data key="d0"><![CDATA[2]]></data></edge><edge source="1" target="2"/>
</graph>
</graphml>
`,
  ],
  scotch: ["a.grf", "0\n4\t6\n1\t010\n1\t2 2\n2\t2 1\n3 3\n2\t3 2\t4 4\n1\t4 3\n"],
};

/** Each holds the points (1.5, 2, ...) and (3, -4, ...). */
export const POINT_FILES = {
  xyz: "2\n# water, 1 of 2\nO 1.5 2 0 0.1\nH 3 -4 0 0.2\n",
  "dimacs-co": "c places\np aux sp co 2\nv 1 1.5 2\nv 2 3 -4\n",
  points: "2\n1.5 2 0\n3 -4 0\n",
};
