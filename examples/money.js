// Invoices in exact decimals: no cent is lost to binary floating point.
import { col, createDataFrame, expr, functions as F } from 'flintframe';

const lines = createDataFrame(
  [
    ['A-1', 3, '0.10'],
    ['A-1', 1, '19.99'],
    ['A-2', 7, '1234567890123.45'],
  ],
  'invoice STRING, quantity INT, price DECIMAL(15,2)',
);

const invoices = lines
  .groupBy('invoice')
  .agg(F.sum(col('quantity').multiply(col('price'))).alias('net'))
  .withColumn('tax', F.bround(col('net').multiply(expr('0.255')), 2))
  .withColumn('total', col('net').plus(col('tax')));

await invoices.show(20, false);

// Decimals arrive as decimal.js values.
for await (const { invoice, total } of invoices) console.log(invoice, total.toFixed(2));
