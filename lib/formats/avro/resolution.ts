// Which part of a reader's schema takes a value of a writer's, by Avro's rules of schema resolution.
import type { AvroSchema } from './schema.js';

const PROMOTIONS: Partial<Record<AvroSchema['kind'], readonly AvroSchema['kind'][]>> = {
  int: ['long', 'float', 'double'],
  long: ['float', 'double'],
  float: ['double'],
  string: ['bytes'],
  bytes: ['string'],
};

function isNamed(schema: AvroSchema, name: string): boolean {
  const { aliases } = schema.properties;
  const names = ['name' in schema && schema.name, ...(Array.isArray(aliases) ? (aliases as unknown[]) : [])];
  return names.some((own) => typeof own === 'string' && own.slice(own.lastIndexOf('.') + 1) === name);
}

/** As in Avro's Java library, names count only to choose among a union's branches. */
export function resolvedBranch(written: AvroSchema, expected: AvroSchema): AvroSchema | undefined {
  const branches = expected.kind === 'union' ? expected.branches : [expected];
  if (branches.includes(written)) return written;
  const alike = branches.filter(
    (branch) =>
      branch.kind === written.kind && (!('size' in written) || ('size' in branch && branch.size === written.size)),
  );
  const namesakes = alike.filter((branch) => 'name' in written && isNamed(branch, written.name));
  const same = namesakes.find(
    ({ properties }) =>
      properties.name === written.properties.name && properties.namespace === written.properties.namespace,
  );
  return (
    same ??
    namesakes.at(0) ??
    (alike.length === 1 ? alike[0] : branches.find(({ kind }) => PROMOTIONS[written.kind]?.includes(kind)))
  );
}
