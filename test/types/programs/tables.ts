// The views of test/cases/tables.sql, with their row types.
import type { Decimal } from 'decimal.js';
import { Session } from 'flintframe';

type Nullable<Row> = { [Name in keyof Row]: Row[Name] | null };

export const spark = new Session();

export const emp = spark.table<
  { id: number } & Nullable<{
    name: string;
    dept_id: number;
    salary: Decimal;
    bonus: number;
    hired: Date;
    boss: number;
    active: boolean;
  }>
>('emp');
export const dept = spark.table<Nullable<{ dept_id: number; title: string; city: string; budget: number }>>('dept');
export const sales =
  spark.table<Nullable<{ region: string; item: string; yr: number; qtr: number; qty: number; price: number }>>('sales');
export const events = spark.table<Nullable<{ id: number; uid: string; ts: Date; kind: string; n: number }>>('events');
export const docs = spark.table<
  Nullable<{
    id: number;
    tags: (string | null)[];
    nums: (number | null)[];
    attrs: Map<string, number | null>;
    place: Nullable<{ city: string; geo: { lat: number; lon: number } }>;
    lines: ({ sku: string; qty: number | null } | null)[];
    payload: string;
  }>
>('docs');
export const edge =
  spark.table<Nullable<{ id: number; d: number; big: number | bigint; s: string; amount: Decimal; tiny: number }>>(
    'edge',
  );
