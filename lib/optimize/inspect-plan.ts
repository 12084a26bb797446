import { isVolatile } from '../plan/bound-tree.js';
import { expressionsOf, nodesOf } from '../plan/plan-tree.js';
import type { Plan, Scan } from '../plan/plan.js';

export function hasVolatile(plan: Plan): boolean {
  return nodesOf(plan).some((node) => expressionsOf(node).some(isVolatile));
}

export function scansIn(plan: Plan): Scan[] {
  return nodesOf(plan).filter((node) => node.kind === 'scan');
}
