import type { Relation } from './relation.js';

/** What SQL text says: a query, or a command. */
export type Statement = { readonly kind: 'query'; readonly query: Relation };
