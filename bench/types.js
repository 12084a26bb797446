// What row types cost the compiler. Run it after `npm run build`.
import { compile } from '../test/types/compiler.js';
import { longChain } from '../test/types/long-chain.js';

const results = [10, 20, 40, 80].map((steps) => {
  const compiled = compile({ 'chain.ts': longChain(steps, 100) });
  return { steps, columns: 100, errors: compiled.errors('chain.ts').length, instantiations: compiled.instantiations() };
});
console.table(results);
