// Flattens the nested orders of an API response, and keeps a field of changing shape as a VARIANT.
import { col, createDataFrame, functions as F } from 'flintframe';

const responses = createDataFrame([
  {
    body: '{"id": 9007199254740993, "ship": {"city": "Oslo"}, "lines": [{"sku": "tea", "qty": 2}, {"sku": "cup", "qty": 1}], "extra": {"gift": true}}',
  },
  { body: '{"id": 2, "ship": {"city": "Lima"}, "lines": [{"sku": "tea", "qty": 5}], "extra": [1, 2]}' },
]);

const schema = 'id BIGINT, ship STRUCT<city: STRING>, lines ARRAY<STRUCT<sku: STRING, qty: INT>>, extra VARIANT';

await responses
  .select(F.from_json('body', schema).alias('order'))
  .select(
    'order.id',
    'order.ship.city',
    F.inline('order.lines'),
    F.try_variant_get(col('order.extra'), '$.gift', 'boolean').alias('gift'),
  )
  .show();
