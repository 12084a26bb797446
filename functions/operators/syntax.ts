// What syntax and methods call. A space in a name keeps it from being called, or listed, as a function.
import { notAVariant } from '../../lib/errors/variant.js';
import { struct } from '../collection/index.js';
import {
  ANY,
  ARRAY,
  type AnyArrayType,
  BIGINT,
  STRING,
  type Value,
  field,
  generator,
  orNull,
  rewrite,
  synonym,
} from '../define/index.js';
import { monotonically_increasing_id } from '../misc/index.js';
import { variant_get } from '../variant/index.js';

const rowValue = synonym(struct);

/** With one partition, these ids have no gaps. */
const rowIndex = synonym(monotonically_increasing_id);

const variantPath = rewrite({
  args: [ANY, STRING],
  display: 'variant_get',
  into([variant, path], { args }) {
    if (args[0].type.kind !== 'variant') throw notAVariant(args[0]);
    return variant_get(variant, path);
  },
});

/** Arrays side by side. The shorter ones, and NULL, are filled up with NULLs. */
function unnesting(numbered: boolean): object {
  return generator({
    args: [orNull(ARRAY)],
    rest: orNull(ARRAY),
    display: 'unnest',
    prepare({ types }) {
      const isAlone = types.length === 1;
      const fields = (types as AnyArrayType[]).map(({ elementType, containsNull }, index) =>
        isAlone ? field('col', elementType, containsNull) : field(`col${index}`, elementType),
      );
      return {
        fields: numbered ? [...fields, field('ordinality', BIGINT, false)] : fields,
        kernel(...arrays: (readonly Value[] | null)[]) {
          const length = Math.max(...arrays.map((items) => items?.length ?? 0));
          const columns = arrays.map((items) =>
            items?.length === length ? items : Array.from({ length }, (_, index) => items?.[index] ?? null),
          );
          return numbered ? [...columns, columns[0].map((_, index) => index + 1)] : columns;
        },
      };
    },
  });
}

const [unnest, numberedUnnest] = [unnesting(false), unnesting(true)];

export { rowIndex as 'row index', rowValue as 'row value', variantPath as 'variant path' };
export { unnest as 'unnest arrays', numberedUnnest as 'unnest with ordinality' };
