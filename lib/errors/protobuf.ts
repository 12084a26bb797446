import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue } from './text.js';

export const invalidDescriptors = condition(
  'CANNOT_PARSE_PROTOBUF_DESCRIPTOR',
  (problem: string) =>
    `The bytes are no complete descriptor set (${excerpt(problem)}). Make one with protoc --include_imports --descriptor_set_out.`,
);

export const descriptorFileNotFound = condition(
  'PROTOBUF_DESCRIPTOR_FILE_NOT_FOUND',
  (path: string) => `There is no descriptor file at ${quoteValue(path)}.`,
);

export const descriptorsMissing = condition(
  'CANNOT_LOAD_PROTOBUF_CLASS',
  (name: string) => `${quoteName(name)} needs a descriptor set, as a path or as bytes: there are no Java classes here.`,
);

export const messageNotFound = condition(
  'PROTOBUF_MESSAGE_NOT_FOUND',
  (name: string) => `The descriptor set has no message ${quoteName(name)}.`,
);

export const recursiveMessage = condition(
  'RECURSIVE_PROTOBUF_SCHEMA',
  (name: string) =>
    `${quoteName(name)} contains itself. The option recursive.fields.max.depth, from 1 to 10, says where to cut it off.`,
);

export const malformedMessage = condition(
  'MALFORMED_PROTOBUF_MESSAGE',
  (problem: string) =>
    `The bytes are no such message (${excerpt(problem)}). With the option mode set to PERMISSIVE they give NULL.`,
);

export const messageFieldsDiffer = condition(
  'UNABLE_TO_CONVERT_TO_PROTOBUF_MESSAGE_TYPE',
  (message: string, field: string) =>
    `${quoteName(field)} is not in both the struct and the message ${quoteName(message)}.`,
);

export const protobufTypeMismatch = condition(
  'CANNOT_CONVERT_SQL_TYPE_TO_PROTOBUF_FIELD_TYPE',
  (field: string, type: DataType) => `${sqlName(type)} does not fit the Protobuf field ${quoteName(field)}.`,
);

export const notInEnum = condition(
  'CANNOT_CONVERT_SQL_VALUE_TO_PROTOBUF_ENUM_TYPE',
  (value: string, name: string) => `${quoteValue(value)} is not in the enum ${quoteName(name)}.`,
);

export const unfitForMessage = condition(
  'INVALID_PROTOBUF_VALUE',
  (problem: string) => `The value cannot be written as Protobuf: ${excerpt(problem)}.`,
);
