// Holds our declaration of the messages against the descriptors that ship with the server's release of PySpark.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fromBinary } from '@bufbuild/protobuf';
import {
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
  FileDescriptorProtoSchema,
} from '@bufbuild/protobuf/wkt';
import test from 'ava';
import { transformSync } from 'esbuild';

const { code } = transformSync(readFileSync('dataframe/connect/wire/messages.ts', 'utf8'), { loader: 'ts' });
const { MESSAGES } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

/** The messages of gRPC's own error model, which Spark does not define. Every test of an error's condition reads them. */
const GOOGLE = ['Status', 'Any', 'ErrorInfo', 'RetryInfo', 'Duration'];

// The descriptor is the longest bytes literal of a generated module. Importing the module would need gRPC for Python.
const PRINT_DESCRIPTORS = `
import ast, pathlib, importlib.util
folder = pathlib.Path(importlib.util.find_spec('pyspark').origin).parent / 'sql/connect/proto'
for path in folder.glob('*_pb2.py'):
    values = [node.value for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Constant)]
    print(max((value for value in values if isinstance(value, bytes)), key=len).hex())
`;

function sparkMessages() {
  const messages = new Map();
  const add = (scope, message) => {
    messages.set(`${scope}.${message.name}`, message);
    for (const inner of message.nestedType) add(`${scope}.${message.name}`, inner);
  };
  const printed = execFileSync(process.env.SPARK_PYTHON, ['-c', PRINT_DESCRIPTORS], { encoding: 'utf8' });
  for (const hex of printed.trim().split('\n')) {
    const file = fromBinary(FileDescriptorProtoSchema, Buffer.from(hex, 'hex'));
    for (const message of file.messageType) add(`.${file.package}`, message);
  }
  return messages;
}

test("each declared field has Spark's name, number and type", (t) => {
  const theirs = sparkMessages();
  const compared = new Set();
  const unreached = new Set(Object.keys(MESSAGES));
  const compare = (name, theirName) => {
    if (compared.has(name + theirName)) return;
    compared.add(name + theirName);
    unreached.delete(name);
    for (const declared of MESSAGES[name].match(/\S+/g) ?? []) {
      const [, number, type] = declared.replace('*', '').split(':');
      const field = theirs.get(theirName).field.find((each) => each.number === Number(number));
      const theirType =
        { MESSAGE: type in MESSAGES && type, ENUM: 'int32' }[Type[field.type]] ?? Type[field.type].toLowerCase();
      const camel = field.name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
      t.is(declared, `${camel}:${number}:${theirType}${field.label === Label.REPEATED ? '*' : ''}`, theirName);
      if (type in MESSAGES) compare(type, field.typeName);
    }
  };
  for (const name of Object.keys(MESSAGES))
    if (/(Request|Response)$/.test(name)) compare(name, `.spark.connect.${name}`);
  t.deepEqual([...unreached], GOOGLE);
});
