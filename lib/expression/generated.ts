// Runs a loop as generated code, specialised on the layouts of each batch.
import { boundedCache } from '../values/bounded-cache.js';
import type { Vector } from '../vector/vector.js';
import { loopSource } from './loop-source.js';
import type { Loop, Runner } from './steps.js';

const LOOPS_KEPT = 512;

type Compiled = (bound: readonly unknown[], ...rest: Parameters<Runner>) => number;

/** Equal sources share one function, and with it the machine code that earlier queries warmed up. */
const compile = boundedCache(LOOPS_KEPT, (source: string) => {
  return new Function(source)() as Compiled;
});

interface Variant {
  /** The layout of each input, and whether it has a mask of NULLs. */
  readonly shapes: readonly { readonly layout: string; readonly hasNulls: boolean }[];
  readonly run: Compiled;
  readonly bound: readonly unknown[];
}

function fits({ shapes }: Variant, inputs: readonly Vector[]): boolean {
  for (let at = 0; at < inputs.length; at++)
    if (inputs[at].layout !== shapes[at].layout || (inputs[at].nulls !== null) !== shapes[at].hasNulls) return false;
  return true;
}

export function generatedRunner(loop: Loop): Runner {
  const variants = new Map<string, Variant>();
  function variantFor(inputs: readonly Vector[]): Variant {
    const key = inputs.map(({ layout, nulls }) => (nulls ? `${layout}?` : layout)).join();
    if (!variants.has(key)) {
      const shapes = inputs.map(({ layout, nulls }) => ({ layout, hasNulls: nulls !== null }));
      const { source, bound } = loopSource(loop, inputs);
      variants.set(key, { shapes, run: compile(source), bound });
    }
    return variants.get(key) as Variant;
  }
  let latest: Variant | undefined;
  return (length, inputs, outputs, passed) => {
    if (!latest || !fits(latest, inputs)) latest = variantFor(inputs);
    return latest.run(latest.bound, length, inputs, outputs, passed);
  };
}
