// Equivalence classes: sets of expressions that equalities make equal.
import type { Bound } from '../../plan/bound.js';
import { sameExpression } from '../../plan/fingerprint.js';

export class Equivalences {
  readonly classes = new Set<Bound[]>();
  private readonly ofColumns = new Map<number, Bound[]>();

  /** Tells whether it is news that the two are equal. */
  unite(first: Bound, second: Bound): boolean {
    const [one, other] = [this.classOf(first), this.classOf(second)];
    if (one === other) return false;
    this.classes.delete(other);
    for (const member of other) this.enter(member, one);
    return true;
  }

  private classOf(member: Bound): Bound[] {
    const known =
      member.kind === 'reference'
        ? this.ofColumns.get(member.id)
        : [...this.classes].find((members) => members.some((other) => sameExpression(member, other)));
    return known ?? this.enter(member, []);
  }

  private enter(member: Bound, members: Bound[]): Bound[] {
    members.push(member);
    if (member.kind === 'reference') this.ofColumns.set(member.id, members);
    this.classes.add(members);
    return members;
  }
}
