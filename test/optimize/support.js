// What the tests of single rules share.
import ava from 'ava';
import { Bench } from './bench.js';

export { ROWS, source } from './bench.js';

/** The views of the tests of single rules. They all have `ROWS`. */
export const bench = new Bench({
  facts: 1e7,
  events: 1e6,
  users: 1e5,
  shops: 1000,
  kinds: 5,
  nested: 1000,
  text: 1e5,
  unknown: { size: 1e6, statistics: () => undefined },
});
// Each query runs once, so compiling its loops would take most of the time.
bench.engine.sql('SET flintframe.codegen.enabled = false');

/** Declares tests of one rule. Those given a query also check that it has rows, and the same with no optimiser. */
export function ruleTests(rule) {
  const test = (title, run) => ava(`${rule}: ${title}`, run);
  function stage(t, sql) {
    const expected = bench.answer(sql, false);
    t.true(expected.length > 0);
    t.deepEqual(bench.answer(sql, true), expected);
    return bench.stages(sql)[rule];
  }
  return {
    test,
    /** After the rule the plan's text matches `has`, as it did not before, and does not match `lacks`. */
    rewrites: (title, sql, { has, lacks }) =>
      test(title, (t) => {
        const { before, after } = stage(t, sql);
        if (has) t.notRegex(before, has);
        else t.regex(before, lacks);
        if (has) t.regex(after, has);
        if (lacks) t.notRegex(after, lacks);
      }),
    gives: (title, sql, pattern) => test(title, (t) => t.regex(stage(t, sql).after, pattern)),
    leaves: (title, sql) =>
      test(title, (t) => {
        const { before, after } = stage(t, sql);
        t.is(after, before);
      }),
    stage,
  };
}
