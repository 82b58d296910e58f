// XML as a stream of events, on the package saxes. It knows only the five entities of XML itself and references to
// characters. Those that a DOCTYPE declares are an error where they are used, so nothing is expanded or fetched.

import { SaxesParser } from "saxes";
import { KerfError } from "../../core/errors.js";
import { type Decoder, decoderFor, type TextFile } from "./encoding.js";
import type { Head } from "./head.js";
import { textEncodingOf } from "./streams.js";

const DEEPEST = 256;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** The names of elements come without the prefix of their namespace. */
export interface XmlHandlers {
  open(name: string, attributes: Attributes): void;
  /** Text or CDATA. The text of one element may come in several pieces. */
  text?(text: string): void;
  close?(name: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The name of the first element, if the file begins as XML does. */
export function rootElementOf({ text }: Head): string | undefined {
  if (!/^\s*</.test(text)) return undefined;
  const name = /<([A-Za-z_][\w:.-]*)[\s>]/.exec(text.replace(/<!--.*?(-->|$)/gs, ""))?.[1];
  return name && localName(name);
}

export class XmlReader {
  /** The open elements, outermost first. It includes the one that a handler is called for. */
  readonly path: string[] = [];
  private readonly parser = new SaxesParser();
  private readonly decode: Decoder;

  constructor(
    private readonly file: TextFile,
    handlers: XmlHandlers,
  ) {
    const { parser, path } = this;
    this.decode = decoderFor(textEncodingOf(file), (message) => this.error(`from here on, ${message}`));
    parser.on("error", ({ message }) => {
      throw this.error(`the XML is not well-formed: ${message.replace(/^\d+:\d+: |\.$/g, "")}`);
    });
    parser.on("opentag", (tag) => {
      if (path.push(localName(tag.name)) > DEEPEST) throw this.error(`elements are nested over ${DEEPEST} deep`);
      handlers.open(localName(tag.name), tag.attributes);
    });
    parser.on("closetag", (tag) => {
      handlers.close?.(localName(tag.name));
      path.pop();
    });
    for (const event of ["text", "cdata"] as const) parser.on(event, (text: string) => handlers.text?.(text));
  }

  /** The number of the line that is being read. */
  get line(): number {
    return this.parser.line;
  }

  /** An error at the line that is being read. */
  error(message: string): KerfError {
    return new KerfError("INVALID_FILE", `${this.file.name}, line ${this.parser.line}: ${message}`);
  }

  /** Takes the next bytes of `readText`. A caller may stop early, as before binary data that is appended to the XML. */
  write(bytes: Uint8Array): void {
    this.parser.write(this.decode(bytes, false));
  }

  /** Reads a whole document, such as `readText` gives. */
  readAll(chunks: Iterable<Uint8Array>): void {
    for (const chunk of chunks) this.write(chunk);
    this.parser.close();
  }
}
