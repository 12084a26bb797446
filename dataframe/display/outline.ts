import { excerpt, withoutSecrets } from '../../lib/errors/text.js';
import type { Relation } from '../../lib/plan/relation.js';

const MOST_STEPS = 8;

function sourceText(relation: Relation): string {
  switch (relation.kind) {
    case 'local':
      return relation.table.schema.fields.map(({ name, dataType }) => `${name}: ${dataType.simpleString()}`).join(', ');
    case 'range':
      return `range(${relation.start}, ${relation.end}, ${relation.step})`;
    case 'read':
      return `read.${relation.format}(${relation.inputs.map((input) => (typeof input === 'string' ? withoutSecrets(input) : '…')).join(', ')})`;
    case 'named':
      return 'kind' in relation.name ? 'table(…)' : relation.name.map(withoutSecrets).join('.');
    default:
      return relation.kind;
  }
}

/** Where a relation starts and its last steps. It looks only at the tree, so nothing is read or run. */
export function outline(relation: Relation): string {
  const steps: string[] = [];
  let node = relation;
  for (;;) {
    const before = 'input' in node ? node.input : 'left' in node ? node.left : 'query' in node ? node.query : undefined;
    if (!before) break;
    if (node.kind !== 'pinned') steps.push(node.kind === 'setOperation' ? node.operator : node.kind);
    node = before;
  }
  const shown = steps.length > MOST_STEPS ? [...steps.slice(0, MOST_STEPS), '…'] : steps;
  return [`DataFrame[${excerpt(sourceText(node))}]`, ...shown.reverse()].join(' → ');
}
