import test from 'ava';
import { importSource } from '../support/source.js';

const { DecimalType, Settings, defineOperation, localOperation, sharedKernel } = await importSource(
  'lib/expression/shared-kernels.ts',
  'lib/plan/operation.ts',
  'lib/settings.ts',
  'lib/types/data-type.ts',
);
const operation = defineOperation(
  'details',
  (...details) =>
    () =>
      details,
);
const kernelOf = (...details) => sharedKernel({ operation: operation(...details) });

test('equal operations share a kernel, and no others do', (t) => {
  const details = () => [
    ...[0, -0, NaN, 1, 1n, '1', 'number 1', true, null, undefined, [], [1], [[1]], [1, 1], ['1,1']],
    ...[new DecimalType(9, 1), new DecimalType(9, 2), operation(1), operation(2)],
  ];
  const kernels = details().map((detail) => kernelOf(detail));
  t.is(new Set(kernels).size, kernels.length);
  for (const [at, detail] of details().entries()) t.is(kernelOf(detail), kernels[at]);
});

test('what is long, volatile, local or depends on settings is not shared', (t) => {
  for (const detail of ['x'.repeat(1000), Array(1000).fill(1), Settings.initial, { now: 1 }, new Uint8Array(1)])
    t.not(kernelOf(detail), kernelOf(detail));
  const volatile = () => sharedKernel({ operation: operation(5), volatile: true });
  t.not(volatile(), volatile());
  const local = () => sharedKernel({ operation: localOperation(() => 1, 'same') });
  t.not(local(), local());
});
