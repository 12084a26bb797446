// What a file is, for the tools that are handed one with no format.
import { PACKED_NAME } from '../storage/unpack.js';
import { formatNamed, hasExtension } from './formats.js';

export const SIGNATURE_SIZE = 1024;

const SIGNATURES: readonly (readonly [string, RegExp])[] = [
  ['parquet', /^PAR1[^\w ,;|\t\r\n]/],
  ['arrow', /^(ARROW1\0|\ufffd{4})/],
  ['avro', /^Obj(?![\t\r\n])\p{Cc}/u],
  // A zip archive that begins with a workbook's parts, or the container of .xls and encrypted files.
  ['excel', /^PK\p{Cc}{2}.{10,30}(\[Content_Types\]|_rels\/|docProps\/|xl\/)|^\ufffd\ufffd\p{Cc}\u0871\p{Cc}/su],
  ['json', /^\s*(\{\s*["}]|\[\s*[{\]])/],
  ['xml', /^\s*<[?!\w]/],
];

export function formatOfName(path: string): string | undefined {
  const { name, format } = formatNamed('', path);
  return hasExtension(path, format) ? name : undefined;
}

/** What shows no other format's signature is taken for CSV. */
export function formatOfContent(bytes: Uint8Array): string {
  const head = new TextDecoder().decode(bytes.subarray(0, SIGNATURE_SIZE));
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0] ?? 'csv';
}

/** A file's name without its folder and its extension: `logs/may.csv.gz` gives `may`. */
export function stemOf(path: string): string {
  const name = path.split('/').findLast(Boolean) ?? '';
  return (name.replace(PACKED_NAME, '') || name).replace(/(?<=.)\.[^.]*$/, '');
}
