import type { DescMessage, FileRegistry } from '@bufbuild/protobuf';
import { invalidDescriptors, messageNotFound } from '../../errors/protobuf.js';
import { lazyLibrary } from '../../platform/lazy-library.js';

export const protobuf = lazyLibrary('@bufbuild/protobuf', () => import('@bufbuild/protobuf'));
export const reflection = lazyLibrary('@bufbuild/protobuf/reflect', () => import('@bufbuild/protobuf/reflect'));
const wellKnown = lazyLibrary('@bufbuild/protobuf/wkt', () => import('@bufbuild/protobuf/wkt'));

export interface MessageType {
  readonly message: DescMessage;
  readonly registry: FileRegistry;
}

/** A message of a serialized FileDescriptorSet, by its full name or, if it is not nested, by its own. */
export function findMessage(descriptorSet: Uint8Array, name: string): MessageType {
  const [{ createFileRegistry, fromBinary }, { FileDescriptorSetSchema }] = [protobuf(), wellKnown()];
  let registry: FileRegistry;
  try {
    registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet));
  } catch (error) {
    throw invalidDescriptors((error as Error).message);
  }
  const message =
    registry.getMessage(name) ?? [...registry.files].flatMap((file) => file.messages).find((own) => own.name === name);
  if (!message) throw messageNotFound(name);
  return { message, registry };
}

export const TIME_MESSAGES = new Map([
  ['google.protobuf.Timestamp', 'timestamp'],
  ['google.protobuf.Duration', 'dayTimeInterval'],
]);

export function isWrapper({ typeName }: DescMessage): boolean {
  return /^google\.protobuf\.(Bool|Bytes|Double|Float|String|U?Int32|U?Int64)Value$/.test(typeName);
}
