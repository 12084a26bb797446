// Streams the XML of one part of a workbook. Prefixes are dropped from names, and no entity is ever expanded.
import { Parser } from 'saxen';
import { limitExceeded } from '../../errors/general.js';
import { unreadableFile } from '../../errors/files.js';
import { excerpt, quoteValue } from '../../errors/text.js';
import { type Source, isChunk } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { Progress } from '../../vector/table.js';
import type { ReadContext } from '../format.js';
import { FormatOptions } from '../options.js';
import { checkRecordSize, textChunks } from '../text/decode.js';

/** Their values are as the XML has them: see `decoded`. */
export type Attributes = Partial<Record<string, string>>;

export interface XmlHandler {
  open(name: string, attributes: () => Attributes): void;
  /** With the text that came since an element last opened or closed. */
  close?(name: string, text: string): void;
}

const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const NESTING = 'flintframe.limit.nesting';

export function decoded(xml = ''): string {
  const text = xml.includes('\r') ? xml.replace(/\r\n?/g, '\n') : xml;
  if (!text.includes('&')) return text;
  return text.replace(/&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, (whole, name: string) => {
    const code = name[1] === 'x' ? parseInt(name.slice(2), 16) : Number(name.slice(1));
    return ENTITIES[name] ?? (code <= 0x10ffff ? String.fromCodePoint(code) : whole);
  });
}

/** A cell's text spells the characters that XML cannot hold as `_x000D_`. */
export function cellString(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function escapedXml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt' }[mark] ?? 'quot'};`);
}

export function escapedCellString(text: string): string {
  const spelt = (unit: string): string => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return escapedXml(
    text.replace(/_(?=x[\da-fA-F]{4})|[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, spelt),
  ).replaceAll('\r', '&#13;');
}

export function localName(name: string): string {
  return name.length > 2 ? name.slice(name.indexOf(':') + 1) : name;
}

export const damagedPart = (part: Source, problem: string): Error =>
  unreadableFile(part.name, `This part of the workbook is damaged: ${excerpt(problem)}.`);

/** It pauses after each piece of the part. */
export function* parsePart(part: Source, handler: XmlHandler, context: ReadContext, progress?: Progress): Task<void> {
  const { settings } = context;
  const deepest = settings.count(NESTING);
  let [text, depth, tags] = ['', 0, 0];
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      if (++depth > deepest) throw limitExceeded(`The depth of ${quoteValue(part.name)}`, deepest, NESTING);
      text = '';
      tags++;
      handler.open(localName(name), attributes);
    })
    .on('closeTag', (name) => {
      depth--;
      handler.close?.(localName(name), text);
      text = '';
    })
    .on('text', (more) => (text += decoded(more)))
    .on('cdata', (more) => (text += more))
    .on('error', ({ message }) => {
      throw damagedPart(part, message);
    });
  const plain = { ...context, options: new FormatOptions(), sparkDefaults: false, detected: () => undefined };
  let sinceTag = 0;
  for (const item of textChunks(part, plain, progress)) {
    if (isChunk(item)) {
      const before = tags;
      parser.write(item);
      sinceTag = tags === before ? sinceTag + item.length : 0;
      checkRecordSize(sinceTag, part.name, settings);
    }
    yield isChunk(item) ? undefined : item;
  }
  parser.end();
  if (depth > 0 || tags === 0) throw damagedPart(part, 'it is cut short');
  yield;
}

/** Gathers the text of a string item, which may be in runs, without its phonetic guides. */
export class RichText {
  private text = '';
  private isPhonetic = false;

  /** @param checkSize Refuses a text that has grown so long. */
  constructor(private readonly checkSize: (size: number) => void) {}

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    else if (name === 't' && !this.isPhonetic) this.checkSize((this.text += text).length);
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return cellString(text);
  }
}
