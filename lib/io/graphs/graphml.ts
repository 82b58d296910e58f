// GraphML (graphml.graphdrawing.org): the nodes and edges of one graph and of those nested in it, with the weight
// of each. Every <edge> is an edge of its own, so parallel ones count.

import { show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { Graph } from "../../model/graph.js";
import type { Notes } from "../reading.js";
import type { EdgeListOptions } from "../tables/edge-columns.js";
import type { TextFile } from "../text/encoding.js";
import { parseNumber } from "../text/scanner.js";
import { readText } from "../text/streams.js";
import { type Attributes, type XmlHandlers, XmlReader } from "../text/xml.js";
import { WeightAttribute } from "./attributes.js";
import { labelsOf, NumberedEdges } from "./edges.js";

/** A declared attribute. */
interface Key {
  readonly name: string;
  readonly domain: string;
  readonly isNumeric: boolean;
}

class Document implements XmlHandlers {
  readonly xml: XmlReader;
  private readonly edges = new NumberedEdges();
  private readonly attribute: WeightAttribute;
  private readonly keys = new Map<string, Key>();
  /** An edge may name a node before it is declared, so vertices get their final numbers at the end. */
  private readonly seen = new Map<string, number>();
  private readonly declared = new Map<string, number | undefined>();
  private readonly openNodes: string[] = [];
  private readonly defaults: { node?: number; edge?: number } = {};
  /** The defaults of the keys, which wait until all keys are known. */
  private readonly fallbacks: [Key, string][] = [];
  private edge = { source: 0, target: 0, weight: undefined as number | undefined };
  private key: Key | undefined;
  private value: string | undefined;
  private graphs = 0;

  constructor(
    private readonly file: TextFile,
    private readonly options: EdgeListOptions,
  ) {
    this.xml = new XmlReader(file, this);
    this.attribute = new WeightAttribute(options);
  }

  open(element: string, attributes: Attributes): void {
    const { path } = this.xml;
    const need = (name: string): string => {
      const value = attributes[name];
      if (value === undefined) throw this.xml.error(`<${element}> must have the attribute ${name}`);
      return value;
    };
    if (path.length === 1 && element !== "graphml") throw this.xml.error(`expected <graphml>, but found <${element}>`);
    if (this.isWithinValue()) return;
    if (element === "key") {
      const isNumeric = /^(int|long|float|double)$/.test(attributes["attr.type"] ?? "");
      this.key = { name: attributes["attr.name"] ?? need("id"), domain: attributes.for ?? "all", isNumeric };
      this.keys.set(need("id"), this.key);
    } else if (element === "graph" && path.length === 2 && this.graphs++ > 0) {
      throw this.xml.error("the file holds more than one graph; save each in a file of its own");
    } else if (element === "graph") {
      this.edges.multigraph ??= { isDirected: attributes.edgedefault !== "undirected" };
      const keys = [...this.keys.values()].filter(
        ({ name, domain, isNumeric }) => /^(edge|all)$/.test(domain) && (isNumeric || name === "weight"),
      );
      this.attribute.choose(keys.map(({ name }) => name));
      for (const [key, text] of this.fallbacks.splice(0)) this.take(key, text, key.domain, true);
    } else if (element === "hyperedge") {
      throw this.xml.error("kerf reads no hyperedges from GraphML; save them as an hMETIS file");
    } else if (element === "node") {
      const id = need("id");
      if (this.declared.has(id)) throw this.xml.error(`the node ${show(id)} is declared twice`);
      this.declared.set(id, this.defaults.node);
      this.openNodes.push(id);
    } else if (element === "edge") {
      this.edge = {
        source: this.numberOf(need("source")),
        target: this.numberOf(need("target")),
        weight: this.defaults.edge,
      };
    } else if (element === "data" || element === "default") {
      if (element === "data")
        this.key = this.keys.get(need("key")) ?? { name: need("key"), domain: "all", isNumeric: false };
      this.value = "";
    }
  }

  text(text: string): void {
    if (this.value !== undefined && this.value.length < 4096) this.value += text;
  }

  close(element: string): void {
    if (this.isWithinValue()) return;
    if (element === "node") this.openNodes.pop();
    else if (element === "edge") this.edges.add(this.edge.source, this.edge.target, this.edge.weight);
    else if (this.key && this.value !== undefined) {
      if (element === "default") this.fallbacks.push([this.key, this.value]);
      else this.take(this.key, this.value, this.xml.path.at(-2) ?? "", false);
      this.value = undefined;
    }
  }

  finish(notes: Notes): Graph {
    if (this.graphs === 0) throw this.xml.error("expected a <graph>, but the file has none");
    const names = [...this.declared.keys()];
    const numbers = new Int32Array(this.seen.size).fill(-1);
    for (const [v, name] of names.entries()) {
      const early = this.seen.get(name);
      if (early !== undefined) numbers[early] = v;
    }
    const absent = numbers.indexOf(-1);
    if (absent >= 0)
      throw new KerfError(
        "INVALID_FILE",
        `${this.file.name}: an edge names the node ${show([...this.seen.keys()][absent])}, which is not declared`,
      );
    const { ends } = this.edges;
    for (let i = 0; i < ends.length; i++) ends.data[i] = numbers[ends.data[i]];
    this.attribute.conclude(this.file.name, notes);
    const weights = [...this.declared.values()];
    const vertexWeights = weights.some((weight) => weight !== undefined)
      ? Float64Array.from(weights, (weight) => weight ?? 1)
      : undefined;
    if (vertexWeights) notes.remark('the weights of the vertices are their attribute "weight"');
    return Graph.adopt(this.edges.finish(names.length), {
      numVertices: names.length,
      vertexWeights,
      labels: labelsOf(names),
    });
  }

  /** Editors keep drawings of their own within a value. */
  private isWithinValue(): boolean {
    return (
      this.value !== undefined && this.xml.path.slice(0, -1).some((outer) => outer === "data" || outer === "default")
    );
  }

  private numberOf(id: string): number {
    if (!this.seen.has(id)) this.seen.set(id, this.seen.size);
    return this.seen.get(id) ?? 0;
  }

  private take(key: Key, text: string, owner: string, isDefault: boolean): void {
    // An empty value is a missing one, and igraph writes that as NaN.
    if (/^\s*(nan)?\s*$/i.test(text)) return;
    if (owner === "edge" || owner === "all") {
      if (this.attribute.is(key.name)) {
        const weight = this.attribute.parse(text, this.xml);
        if (isDefault) this.defaults.edge = weight;
        else this.edge.weight = weight;
      } else if (key.isNumeric) this.attribute.passOver(key.name);
    }
    if (
      (owner === "node" || owner === "all") &&
      key.name.toLowerCase() === "weight" &&
      this.options.weighted !== false
    ) {
      const weight = parseNumber(text.trim());
      if (!(weight >= 0 && weight < Infinity))
        throw this.xml.error(`the weight of a node must be a finite number of at least 0, but is ${show(text)}`);
      if (isDefault) this.defaults.node = weight;
      else this.declared.set(this.openNodes[this.openNodes.length - 1], weight);
    }
  }
}

export function parseGraphml(file: TextFile, options: EdgeListOptions, notes: Notes): Graph {
  const document = new Document(file, options);
  document.xml.readAll(readText(file));
  return document.finish(notes);
}
