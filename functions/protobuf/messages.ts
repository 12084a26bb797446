import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { descriptorFileNotFound, descriptorsMissing } from '../../lib/errors/protobuf.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { FormatOptions } from '../../lib/formats/options.js';
import type { messageDecoder } from '../../lib/formats/protobuf/decode.js';
import { checked } from '../../lib/plan/operation.js';
import { lazyLibrary } from '../../lib/platform/lazy-library.js';
import { fileSystemFor, guarded } from '../../lib/storage/stored.js';
import { constant as constantOf, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { Expression } from '../../lib/plan/expression.js';
import { OPTIONS } from '../define/common-parameters.js';
import {
  ANY,
  BINARY,
  type Call,
  STRING,
  type StructType,
  constant,
  defineOperation,
  exactly,
  literal,
  oneOf,
  optional,
  rewrite,
} from '../define/index.js';

const protobuf = lazyLibrary('./flintframe-protobuf.js', () => import('../../lib/formats/protobuf/library.js'));

function descriptorBytes(path: string, call: Call): Uint8Array {
  const files = fileSystemFor(path, call);
  return guarded(path, () => {
    if (files.status(files.absolute(path))?.isFolder !== false) throw descriptorFileNotFound(path);
    const file = files.open(files.absolute(path));
    try {
      const bytes = new Uint8Array(file.status.size);
      return bytes.subarray(0, file.read(bytes, 0));
    } finally {
      file.close();
    }
  });
}

/** The message's name, and the descriptors that have it. */
function messageOf(call: Call): [name: string, descriptors: Uint8Array] {
  const [name, descriptors] = [String(call.constant(1)), call.constant(2) as string | Uint8Array | null | undefined];
  if (!descriptors) throw descriptorsMissing(name);
  return [name, typeof descriptors === 'string' ? descriptorBytes(descriptors, call) : descriptors];
}

type Reading = Parameters<typeof messageDecoder>[1];

const DECODE = defineOperation(
  'from protobuf',
  (name: string, descriptors: Uint8Array, reading: Reading, isPermissive: boolean) => {
    const { decode } = protobuf().messageDecoder(protobuf().findMessage(descriptors, name), reading);
    return isPermissive ? nullOnError(decode) : decode;
  },
);

const ENCODE = defineOperation('to protobuf', (name: string, descriptors: Uint8Array, type: StructType) =>
  protobuf().messageEncoder(type, protobuf().findMessage(descriptors, name).message),
);

const signature = {
  args: [
    ANY,
    constant(literal(exactly(STRING))),
    optional(constant(literal(exactly(oneOf(STRING, BINARY))))),
    optional(OPTIONS),
  ],
  // PySpark takes the descriptors as a path before the options, or as bytes after them.
  rest: literal(ANY),
  fluent: (args: readonly Expression[]) => (args.length > 4 ? [args[0], args[1], args[4], args[3]] : args),
  display: ([value]: readonly string[], { name }: Call) => `${name}(${value})`,
} as const;

function bindDecoder(call: Call): Bound {
  const [bytes] = call.args;
  if (bytes.type.kind !== 'binary' && bytes.type.kind !== 'void')
    throw unexpectedInputType(call.name, 0, 'BINARY', bytes);
  const options = FormatOptions.ofArgument(call.types[3], call.constant(3));
  const isSet = (name: string): boolean => options.flag(name) === true;
  const [name, descriptors] = messageOf(call);
  const reading = {
    recursionDepth: options.integer('recursive.fields.max.depth') ?? -1,
    anyAsJson: isSet('convert.any.fields.to.json'),
    emitDefaults: isSet('emit.default.values'),
    enumsAsInts: isSet('enums.as.ints'),
    upcastUnsigned: isSet('upcast.unsigned.ints'),
    unwrapWrappers: isSet('unwrap.primitive.wrapper.types'),
    keepEmptyMessages: isSet('retain.empty.message.types'),
  };
  const { type } = protobuf().messageDecoder(protobuf().findMessage(descriptors, name), reading);
  const permissive = options.choice('mode', ['FAILFAST', 'PERMISSIVE']) === 'PERMISSIVE';
  return invoke(call.name, type, call.args, DECODE(name, descriptors, reading, permissive), { nullable: true });
}

function bindEncoder(call: Call): Bound {
  const [struct] = call.args;
  if (struct.type.kind === 'void') return constantOf(BINARY, null);
  if (struct.type.kind !== 'struct') throw unexpectedInputType(call.name, 0, 'a STRUCT', struct);
  return invoke(call.name, BINARY, call.args, checked(ENCODE(...messageOf(call), struct.type)));
}

/**
 * Decodes a Protobuf message as a struct.
 * @param bytes The encoded message.
 * @param name The name of the message's type.
 * @param [descriptors] A serialized FileDescriptorSet that has the type, as a file's path or as bytes.
 * @param [options] Spark's options, such as `mode`, `enums.as.ints` and `recursive.fields.max.depth`.
 * @param ...descriptorBytes The descriptors' bytes, where PySpark has them. They take the place of `descriptors`.
 * @returns A STRUCT with the message's fields.
 * @sql from_protobuf(bytes, name, descriptors[, options])
 * @example const descriptors = F.unhex(lit('0A130A0170220E0A015012090A016E180120012805'));
 *   fromColumns({ data: ['0807'] }).select(F.from_protobuf(F.unhex('data'), 'P', descriptors)) // ours: {7}
 * @example sql`SELECT from_protobuf(X'0807', 'P', X'0A130A0170220E0A015012090A016E180120012805').n` // ours: 7
 */
export const from_protobuf = rewrite({ ...signature, into: (_, call) => bindDecoder(call) });

/**
 * Encodes a struct as a Protobuf message.
 * @param struct The struct, whose fields are matched with the message's by name.
 * @param name The name of the message's type.
 * @param [descriptors] A serialized FileDescriptorSet that has the type, as a file's path or as bytes.
 * @param [options] A map of options, which Spark takes too.
 * @param ...descriptorBytes The descriptors' bytes, where PySpark has them. They take the place of `descriptors`.
 * @sql to_protobuf(struct, name, descriptors[, options])
 * @example const descriptors = F.unhex(lit('0A130A0170220E0A015012090A016E180120012805'));
 *   fromColumns({ n: [7] }).select(F.to_protobuf(F.struct(F.int('n').alias('n')), 'P', descriptors)) // ours: 0807
 * @example sql`SELECT to_protobuf(named_struct('n', 7), 'P', X'0A130A0170220E0A015012090A016E180120012805')` // ours: 0807
 */
export const to_protobuf = rewrite({ ...signature, returns: BINARY, into: (_, call) => bindEncoder(call) });
