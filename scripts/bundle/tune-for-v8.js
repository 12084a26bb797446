// The changes that the build makes to the sources for the sake of V8's optimising compiler. None changes what code does.
import { readFileSync } from 'node:fs';
import { withIndirectArrayCalls } from './array-calls.js';
import { unrolled } from './unroll.js';

/** An esbuild plugin. */
export const tunedForV8 = {
  name: 'tuned for V8',
  setup(plugin) {
    plugin.onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => ({
      contents: withIndirectArrayCalls(unrolled(readFileSync(path, 'utf8')), path),
      loader: 'ts',
    }));
  },
};
