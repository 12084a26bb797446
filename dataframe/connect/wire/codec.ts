// Derives from the declared messages their TypeScript types, and the descriptors that write and read them.
import { type DescMessage, create, createFileRegistry, fromBinary, toBinary } from '@bufbuild/protobuf';
import {
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
  FileDescriptorProtoSchema,
} from '@bufbuild/protobuf/wkt';
import { MESSAGES } from './messages.js';

export type MessageName = keyof typeof MESSAGES;

interface Scalars {
  bool: boolean;
  bytes: Uint8Array;
  double: number;
  float: number;
  int32: number;
  int64: bigint;
  string: string;
}

type Words<Text, Found = never> = Text extends `${infer First} ${infer Rest}`
  ? Words<Rest, Found | (First extends `${infer Word}\n` ? Word : First)>
  : Found | Text;
type Fields<Name extends MessageName> = Words<(typeof MESSAGES)[Name]>;
type NameOf<Field> = Field extends `${infer Name}:${string}` ? Name : never;
type TypeOf<Field> = Field extends `${string}:${string}:${infer Of}` ? Of : never;

type Given<Of> = Of extends `${infer Item}*`
  ? readonly Given<Item>[]
  : Of extends MessageName
    ? Sent<Of>
    : Scalars[Of & keyof Scalars];
type Read<Of> = Of extends `${infer Item}*`
  ? readonly NonNullable<Read<Item>>[]
  : Of extends MessageName
    ? Received<Of> | undefined
    : Scalars[Of & keyof Scalars];

/** A message to send: any of its fields. */
export type Sent<Name extends MessageName> = { [Field in Fields<Name> as NameOf<Field>]?: Given<TypeOf<Field>> };

/** A message that was read. A scalar that was not sent is zero, and is no own property. */
export type Received<Name extends MessageName> = {
  readonly [Field in Fields<Name> as NameOf<Field>]: Read<TypeOf<Field>>;
};

const SCALARS: Record<keyof Scalars, Type> = {
  bool: Type.BOOL,
  bytes: Type.BYTES,
  double: Type.DOUBLE,
  float: Type.FLOAT,
  int32: Type.INT32,
  int64: Type.INT64,
  string: Type.STRING,
};

function fieldOf(declared: string): object {
  const [name, number, type] = declared.replace('*', '').split(':');
  return {
    name,
    jsonName: name,
    number: Number(number),
    label: declared.endsWith('*') ? Label.REPEATED : Label.OPTIONAL,
    ...(type in SCALARS ? { type: SCALARS[type as keyof Scalars] } : { type: Type.MESSAGE, typeName: `.${type}` }),
  };
}

// Under proto2 a field that is set to zero is still written, as a member of a oneof must be.
const registry = createFileRegistry(
  create(FileDescriptorProtoSchema, {
    name: 'connect.proto',
    syntax: 'proto2',
    messageType: Object.entries(MESSAGES).map(([name, fields]) => ({
      name,
      field: fields.match(/\S+/g)?.map(fieldOf),
    })),
  }),
  () => undefined,
);

const descriptorOf = (name: MessageName): DescMessage => registry.getMessage(name) as DescMessage;

export function encode<Name extends MessageName>(name: Name, message: Sent<Name>): Uint8Array {
  const descriptor = descriptorOf(name);
  return toBinary(descriptor, create(descriptor, message as never));
}

export function decode<Name extends MessageName>(name: Name, bytes: Uint8Array): Received<Name> {
  return fromBinary(descriptorOf(name), bytes, { readUnknownFields: false }) as never;
}

export function textEntries(entries: Iterable<readonly [string, string]>): Sent<'TextEntry'>[] {
  return Array.from(entries, ([key, value]) => ({ key, value }));
}
