import type { Relation } from '../../../lib/plan/relation.js';
import type { Settings } from '../../../lib/settings.js';
import type { Server } from '../server.js';
import type { Sent } from '../wire/codec.js';

const planIds = new WeakMap<Relation, bigint>();
let lastPlanId = 0n;

/** The number by which a column names the DataFrame that it came from. Without a relation, an unused one. */
export function planIdOf(relation?: Relation): bigint {
  const id = (relation && planIds.get(relation)) ?? ++lastPlanId;
  if (relation) planIds.set(relation, id);
  return id;
}

/**
 * A plan on its way to becoming a message. The tree is written at once, so that what cannot run there is refused before
 * anything is sent. The parts that need the server's help are left as gaps, which `complete` fills.
 */
export class Draft {
  /** Each relation is written once, however often the plan uses it. */
  readonly written = new Map<Relation, Sent<'Relation'>>();
  /** The relation that is being written, and its subqueries. */
  writing?: Relation;
  subqueries = new Set<Relation>();
  private readonly gaps: (() => Promise<unknown>)[] = [];

  constructor(
    readonly server: Server,
    readonly settings: Settings,
  ) {}

  /** A message whose fields come later. Gaps are filled in the order of their making, so inputs come first. */
  gap<Message extends object>(fill: () => Promise<Message>): Message {
    const message = {} as Message;
    this.gaps.push(async () => Object.assign(message, await fill()));
    return message;
  }

  async complete(): Promise<void> {
    for (const fill of this.gaps) await fill();
  }
}
