// The layers of the source, and the ESLint rule that keeps imports running down them.
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** From the lowest. Those on one line may import each other. */
const LAYERS = `
  lib/bytes lib/grow lib/immutable
  lib/types
  lib/errors
  lib/platform lib/heap lib/task lib/shared-task
  lib/values
  lib/settings
  lib/vector
  lib/limits
  lib/plan
  lib/sql
  lib/expression
  lib/optimize
  lib/physical
  lib/threads
  lib/storage
  lib/formats
  lib/js
  lib/execute
  lib/analyze
  lib/commands
  lib/engine
  functions
  dataframe`
  .trim()
  .split(/\n\s*/)
  .map((line) => line.split(' '));

export function layerOf(path) {
  const [top, inner] = relative(ROOT, path).split(/[/\\.]/);
  const name = top === 'lib' ? `lib/${inner}` : top;
  return { name, rank: LAYERS.findIndex((names) => names.includes(name)) };
}

/** Within `lib`, a type may be named from a higher layer, since that loads nothing. */
export const importsRunDown = {
  create(context) {
    const own = layerOf(context.filename);
    function check(node) {
      const path = node.source?.value;
      if (typeof path !== 'string' || !path.startsWith('.')) return;
      const other = layerOf(resolve(dirname(context.filename), path));
      const isType = (node.importKind ?? node.exportKind) === 'type' && other.name.startsWith('lib/');
      if (own.rank < 0) context.report({ node, message: `${own.name} is in no layer of scripts/layers.js.` });
      else if (other.rank > own.rank && !isType)
        context.report({ node, message: `${own.name} lies below ${other.name}, and cannot import it.` });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
