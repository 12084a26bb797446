// The part of Immutable.js that the build keeps does what the whole library does.
import test from 'ava';
import { build } from 'esbuild';
import fc from 'fast-check';
import { shakenImmutable } from '../../scripts/bundle/shake-immutable.js';

async function importWith(plugins) {
  const options = { entryPoints: ['lib/immutable.ts'], bundle: true, format: 'esm', write: false, plugins };
  const [{ text }] = (await build(options)).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

const [shaken, whole] = [await importWith([shakenImmutable]), await importWith([])];
const RUNS = { numRuns: 200, seed: 1 };

// `Aa` and `BB` have one hash, so these keys fill the nodes for collisions too.
const key = fc.oneof(fc.string({ maxLength: 2 }), fc.string({ unit: fc.constantFrom('Aa', 'BB'), maxLength: 6 }));
const entries = fc.array(fc.tuple(key, fc.nat(3)), { maxLength: 150, size: 'max' });

test('maps', (t) => {
  const property = fc.property(entries, entries, fc.array(key), (first, added, removed) => {
    const [ours, theirs] = [shaken, whole].map(({ ImmutableMap, withEntries }) => {
      const map = removed.reduce((left, name) => left.delete(name), withEntries(ImmutableMap(first), added));
      const found = first.map(([name]) => [map.has(name), map.get(name)]);
      const same = [ImmutableMap([...map].reverse()), ImmutableMap(first)].map((other) => map.equals(other));
      return [[...map], [...map.keys()], [...map.values()], found, same, map.size, map.clear().size, map.hashCode()];
    });
    t.deepEqual(ours, theirs);
  });
  fc.assert(property, RUNS);
});

test('tuples', (t) => {
  const tree = fc.array(fc.oneof(fc.constantFrom(null, 'a', 1n, NaN), fc.array(fc.nat(1), { maxLength: 1 })), {
    maxLength: 2,
  });
  const property = fc.property(tree, tree, (left, right) => {
    const [ours, theirs] = [shaken, whole].map(({ tupleOf }) => {
      const valueOf = (item) => (Array.isArray(item) ? tupleOf(item.map(valueOf)) : item);
      return [valueOf(left).hashCode(), valueOf(left).equals(valueOf(left)), valueOf(left).equals(valueOf(right))];
    });
    t.deepEqual(ours, theirs);
  });
  fc.assert(property, RUNS);
});
