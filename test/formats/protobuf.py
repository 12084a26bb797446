"""Prints protobuf.json: a descriptor set, and messages that Python's protobuf package encoded with it."""
import json

from google.protobuf import descriptor_pb2, descriptor_pool, duration_pb2, message_factory, text_format, timestamp_pb2, wrappers_pb2

SHOP = text_format.Parse('''
name: "shop.proto" package: "shop" syntax: "proto3"
dependency: ["google/protobuf/timestamp.proto", "google/protobuf/duration.proto", "google/protobuf/wrappers.proto"]
enum_type { name: "State" value { name: "NEW" number: 0 } value { name: "PAID" number: 2 } }
message_type { name: "Node" field { name: "id" number: 1 type: TYPE_INT32 } field { name: "next" number: 2 type_name: ".shop.Node" } }
message_type {
  name: "Order"
  field { name: "id" number: 1 type: TYPE_INT64 }
  field { name: "note" number: 2 type: TYPE_STRING }
  field { name: "state" number: 3 type: TYPE_ENUM type_name: ".shop.State" }
  field { name: "sizes" number: 4 type: TYPE_SINT32 label: LABEL_REPEATED }
  field { name: "prices" number: 5 type: TYPE_MESSAGE type_name: ".shop.Order.PricesEntry" label: LABEL_REPEATED }
  field { name: "at" number: 6 type: TYPE_MESSAGE type_name: ".google.protobuf.Timestamp" }
  field { name: "wait" number: 7 type: TYPE_MESSAGE type_name: ".google.protobuf.Duration" }
  field { name: "serial" number: 8 type: TYPE_UINT64 }
  field { name: "raw" number: 9 type: TYPE_BYTES }
  field { name: "gift" number: 10 type: TYPE_MESSAGE type_name: ".google.protobuf.BoolValue" }
  nested_type {
    name: "PricesEntry" options { map_entry: true }
    field { name: "key" number: 1 type: TYPE_STRING } field { name: "value" number: 2 type: TYPE_DOUBLE }
  }
}''', descriptor_pb2.FileDescriptorProto())
SHOP.message_type[0].field[1].type = descriptor_pb2.FieldDescriptorProto.TYPE_MESSAGE

files, pool = descriptor_pb2.FileDescriptorSet(), descriptor_pool.DescriptorPool()
for module in (timestamp_pb2, duration_pb2, wrappers_pb2):
    module.DESCRIPTOR.CopyToProto(files.file.add())
files.file.append(SHOP)
for file in files.file:
    pool.Add(file)


def encoded(name, text):
    return text_format.Parse(text, message_factory.GetMessageClass(pool.FindMessageTypeByName(name))()).SerializeToString().hex()


print(json.dumps({
    'descriptors': files.SerializeToString().hex(),
    'order': encoded('shop.Order', '''
        id: 9007199254740993 note: "héron" state: PAID sizes: [-1, 2] prices { key: "tea" value: 2.5 }
        at { seconds: -1 nanos: 999999000 } wait { seconds: -1 nanos: -500000000 } serial: 18446744073709551615
        raw: "\\000\\377" gift { value: true }'''),
    'chain': encoded('shop.Node', 'id: 1 next { id: 2 next { id: 3 } }'),
}, indent=2))
