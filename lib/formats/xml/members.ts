// The parts of an element, under the names that they have as fields.
import type { XmlOptions } from './options.js';
import type { XmlElement } from './parse.js';

export function fieldName(name: string, { ignoreNamespace }: XmlOptions): string {
  return ignoreNamespace ? name.slice(name.lastIndexOf(':') + 1) : name;
}

export function attributesOf({ attributes }: XmlElement, options: XmlOptions): [name: string, text: string][] {
  if (options.excludeAttribute) return [];
  return attributes.map(([name, text]) => [options.attributePrefix + fieldName(name, options), text]);
}

/** The runs of text that are more than blanks. */
export function textsOf({ children }: XmlElement): string[] {
  return children.filter((child): child is string => typeof child === 'string' && child.trim() !== '');
}

export function trimmed(text: string, { ignoreSurroundingSpaces }: XmlOptions): string {
  if (!ignoreSurroundingSpaces) return text;
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}
