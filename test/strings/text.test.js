import test from 'ava';
import fc from 'fast-check';
import { Session, SparkError, functions as F, registerStaticMethod } from 'flintframe';

const session = new Session();
const valueOf = (expression, ...args) => session.sql(`SELECT ${expression} AS v`, args).collectSync()[0].v;
const conditionOf = (t, ...query) => t.throws(() => valueOf(...query), { instanceOf: SparkError }).condition;

test('any bytes survive a cast to STRING and back', (t) => {
  const survives = (bytes) => t.deepEqual([...valueOf('binary(string(?))', bytes)], [...bytes]);
  fc.assert(fc.property(fc.uint8Array({ maxLength: 80 }), survives), { seed: 1 });
});

test('a long column is replaced in and split as each of its values alone would be', (t) => {
  const unit = fc.constantFrom('a', 'b', '7', ' ', ',', '\r', '\n', 'é', 'ж', '😀');
  const texts = fc.sample(fc.string({ unit, maxLength: 140, size: 'max' }), { seed: 3, numRuns: 40 });
  texts.push(...fc.sample(fc.string({ unit, maxLength: 6 }), { seed: 4, numRuns: 300 }), 'a,'.repeat(90));
  const column = session.createDataFrame(texts, 'STRING');
  for (const pattern of ['[^a-z]', '\\s+', 'a+?', '.', '(?i)A+', '\\R', 'é', '[ab]{2,}', ',']) {
    for (const replacement of ['', '_', '<>']) {
      const rows = column.select('value', F.regexp_replace('value', pattern, replacement).alias('quick')).collectSync();
      // A position past the first character takes the way that Spark's recorded answers check.
      const general = `regexp_replace(concat('!', ?), ?, ?, 2)`;
      for (const { value, quick } of rows.slice(-60)) t.is(`!${quick}`, valueOf(general, value, pattern, replacement));
    }
  }
  const parts = column.select(F.split('value', ',').alias('parts')).collectSync();
  t.deepEqual(
    parts,
    texts.map((text) => ({ parts: text.split(',') })),
  );
});

test('LIKE does not backtrack', (t) => {
  t.false(valueOf(`repeat('a', 20000) LIKE concat(repeat('%a_', 200), '%b')`));
});

test('what only Java can match is refused', (t) => {
  for (const pattern of ['\\X', '\\N{DIGIT ONE}', '\\p{InOgham}', '(?c)a', '('.repeat(5000)]) {
    t.is(conditionOf(t, `rlike('a', ?)`, pattern), 'UNSUPPORTED_FEATURE.REGEX');
  }
});

test('a value of absurd size is refused', (t) => {
  const expressions = [
    `repeat('ab', 2000000000)`,
    `lpad('a', 2000000000, 'b')`,
    `space(2000000000)`,
    `format_string('%2000000000d', 1)`,
    `format_number(1, 2000000000)`,
    `replace(space(100000), ' ', space(100000))`,
    `regexp_replace(space(100000), ' ', space(100000))`,
  ];
  for (const expression of expressions) t.is(conditionOf(t, expression), 'LIMIT_EXCEEDED', expression);
});

test('a linguistic collation groups many distinct texts', (t) => {
  const texts = `concat(if(id < 5000, 'é', 'E'), id * 7919 % 5000) COLLATE UNICODE_CI_AI`;
  t.is(valueOf(`(SELECT count(DISTINCT ${texts}) FROM range(10000))`), 5000);
});

test('a registered method can be called, and its failure is the cause', (t) => {
  registerStaticMethod('org.example.Shares', 'each', { parameters: ['bigint', 'bigint'], call: (all, n) => all / n });
  t.is(valueOf(`reflect('org.example.Shares', 'each', 9L, 2L)`), '4');
  t.is(valueOf(`try_reflect('org.example.Shares', 'each', 9L, 0L)`), null);
  t.true(t.throws(() => valueOf(`reflect('org.example.Shares', 'each', 9L, 0L)`)).cause instanceof RangeError);
  t.is(conditionOf(t, `reflect('java.lang.System', 'exit', 1)`), 'DATATYPE_MISMATCH.UNEXPECTED_CLASS_TYPE');
});

const PATTERN_LANGUAGES = [
  [
    `regexp_replace('ab é😀', ?, '<$0>')`,
    ...'a é 😀 ( ) (? (?< (?i) (?> = ! [ ] ^ - && \\ \\p{L} \\Q 1 b { {2} * + ? | $ .'.split(' '),
  ],
  [`format_string(?, 1, -2.5D, 'x')`, ...'%%%%dfsxegatY012$<-+,(#.'],
  [`format_number(-1234.5D, ?)`, ...`##00,.E;%'¤-a`],
  [`to_char(-12.5, ?)`, ...'9 9 0 , . S MI PR $ G D x'.split(' ')],
  [`to_number('-12.5', ?)`, ...'9 9 0 , . S MI PR $ G D x'.split(' ')],
  [`parse_url(?, 'HOST')`, ...'http: // / [ ] :: : @ a . 1 % ? #'.split(' ')],
];

for (const [expression, ...tokens] of PATTERN_LANGUAGES) {
  test(`${expression} gives a result or a clear error for any pattern`, (t) => {
    for (const parts of fc.sample(fc.array(fc.constantFrom(...tokens), { maxLength: 7 }), { seed: 1, numRuns: 400 })) {
      try {
        valueOf(expression, parts.join(''));
        t.pass();
      } catch (error) {
        t.true(
          error instanceof SparkError && !/INTERNAL|TOO_COMPLEX/.test(error.condition),
          `${parts.join('')}: ${error}`,
        );
      }
    }
  });
}
