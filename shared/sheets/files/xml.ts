import { StringDecoder } from "node:string_decoder";
import { SaxesParser } from "saxes";
import { notAWorkbook } from "./zip.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  /** `text` is what came since the last tag opened. */
  close?(tag: string, text: string): void;
}

/** A document is decoded in pieces, since as one string it would take twice its size. */
const PIECE_BYTES = 32_768;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The parser expands no entity that a document defines, so a small file cannot become a large one. */
export function visitXml(xml: Buffer | undefined, { open, close }: XmlVisitor): void {
  if (xml === undefined) return;
  const parser = new SaxesParser({ position: false, xmlns: false });
  let text = "";
  const addText = (more: string): void => {
    text += more;
  };
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    open?.(withoutPrefix(name), attributes);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", ({ name }) => close?.(withoutPrefix(name), text));
  parser.on("error", () => {
    throw notAWorkbook();
  });
  const decoder = new StringDecoder();
  for (let at = 0; at < xml.length; at += PIECE_BYTES)
    parser.write(decoder.write(xml.subarray(at, at + PIECE_BYTES)));
  parser.write(decoder.end()).close();
}

/** The attributes of every element of one kind. */
export function elementsOf(xml: Buffer | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  visitXml(xml, { open: (tag, attributes) => tag === wanted && found.push(attributes) });
  return found;
}
