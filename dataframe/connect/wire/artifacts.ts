// Stores rows in the session on the server, so that plans can name them instead of carrying them.
import { createHash } from 'node:crypto';
import { brokenProtocol } from '../../../lib/errors/connect.js';
import { crc32Of } from '../../../lib/values/hash/crc32.js';
import type { Channel } from './channel.js';
import { type Sent, encode } from './codec.js';

const CHUNK_BYTES = 2 ** 20;

export async function storeRows(channel: Channel, rows: Sent<'LocalRelation'>): Promise<Sent<'Relation'>> {
  const bytes = encode('LocalRelation', rows);
  const hash = createHash('sha256').update(bytes).digest('hex');
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) => {
    const data = bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return { data, crc: BigInt(crc32Of(data)) };
  });
  const [initialChunk, ...rest] = chunks;
  const sizes = { totalBytes: BigInt(bytes.length), numChunks: BigInt(chunks.length) };
  const { artifacts } = await channel.call(
    'AddArtifacts',
    { beginChunk: { name: `cache/${hash}`, ...sizes, initialChunk } },
    ...rest.map((chunk) => ({ chunk })),
  );
  if (!artifacts[0]?.isCrcSuccessful) throw brokenProtocol('the rows that were sent arrived damaged');
  return { cachedLocalRelation: { hash } };
}
