// Each line that ends in a comment must fail to compile, with a message that has the comment's text.
import { col, functions as F, read } from 'flintframe';
import { customers, orders } from './fixtures.js';

orders.join(customers, 'customer', 'lefty'); // no join type 'lefty'
orders.join(customers, { on: 'customer', how: 'otuer' }); // no join type 'otuer'
orders.join(customers, { on: 'custmer' }); // no column named 'custmer'
orders.dropna({ subset: ['nte'] }); // no column named 'nte'
orders.fillna('', { subset: 'nte' }); // no column named 'nte'
orders.dropDuplicates({ subset: ['idd'] }); // no column named 'idd'
orders.show({ truncat: false }); // truncat
col('id').cast('strng'); // no type 'strng'
col('id').try_cast('ARRAY<decimel(9,2)>'); // no type 'decimel'
orders.where(col('total')); // must be a boolean
orders.filter(F.upper('note')); // must be a boolean
orders.join(customers, col('id')); // must be a boolean
orders.join(customers, { on: col('tier').plus(1) }); // must be a boolean
orders.agg(F.sum(F.split('note', ','))); // operand is an array or a map
orders.agg(F.avg(F.array('id', 'total'))); // operand is an array or a map
orders.select(F.sum('tags')); // 'tags' is an array or a map
orders.groupBy('id').agg(F.sum('tags').alias('all')); // 'tags' is an array or a map
orders.groupBy('id').avg('stock'); // 'stock' is an array or a map
orders.withColumn('next', col('tags').plus(1)); // 'tags' is an array or a map
orders.write.mode('overwite'); // no mode 'overwite'
orders.write.csv('out', { mode: 'replace' }); // no mode 'replace'
orders.write.format('parqet'); // no format 'parqet'
orders.write.toBytes({ format: 'jsno' }); // no format 'jsno'
orders.write.partitionBy('custmer'); // no column named 'custmer'
orders.write.parquet('out', { partitionBy: ['id', 'custmer'] }); // no column named 'custmer'
read.format('cvs'); // no format 'cvs'
read.csv('a.csv', { mode: 'PERMISIVE' }); // no mode 'PERMISIVE'
