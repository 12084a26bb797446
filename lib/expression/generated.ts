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

const shapeOf = ({ layout, nulls }: Vector): string => (nulls ? `${layout}?` : layout);

export function generatedRunner(loop: Loop): Runner {
  const variants = new Map<string, { run: Compiled; bound: readonly unknown[] }>();
  return (length, inputs, outputs, passed) => {
    const shape = inputs.map(shapeOf).join();
    let variant = variants.get(shape);
    if (!variant) {
      const { source, bound } = loopSource(loop, inputs);
      variants.set(shape, (variant = { run: compile(source), bound }));
    }
    return variant.run(variant.bound, length, inputs, outputs, passed);
  };
}
