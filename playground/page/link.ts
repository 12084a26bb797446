// A query in the page's address. It stands after the "#", which a browser never sends to a server.
import type { Program } from '../messages.js';

export interface Link {
  readonly program: Program;
  /** The files of the samples that were open. */
  readonly samples: readonly string[];
}

export function fragmentOf({ program, samples }: Link): string {
  return `#${new URLSearchParams([[program.language, program.code], ...samples.map((file) => ['sample', file])])}`;
}

export function linkIn(fragment: string): Link | undefined {
  const parameters = new URLSearchParams(fragment.slice(1));
  const language = (['sql', 'js'] as const).find((name) => parameters.has(name));
  if (!language) return undefined;
  return { program: { language, code: parameters.get(language) ?? '' }, samples: parameters.getAll('sample') };
}
