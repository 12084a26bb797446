// The searchable list of functions.
import type { Program } from '../messages.js';
import { button, byId, html } from './dom.js';

export interface FunctionEntry {
  readonly name: string;
  readonly family: string;
  readonly description: string;
  readonly examples: readonly Program[];
}

const MOST_SHOWN = 60;

/** Lower is better, and -1 is no match. */
function rankOf({ name, family, description }: FunctionEntry, wanted: string): number {
  const [own, text] = [name, `${name} ${family} ${description}`].map((part) => part.toLowerCase());
  const hasWords = wanted.split(/\s+/).every((word) => text.includes(word));
  return [own === wanted, own.startsWith(wanted), own.includes(wanted), hasWords].indexOf(true);
}

export function showReference(entries: readonly FunctionEntry[], onExample: (example: Program) => void): void {
  const search = byId('search') as HTMLInputElement;
  const prose = (text: string): (Node | string)[] =>
    text.split('`').map((part, index) => (index % 2 ? html('code', {}, part) : part));
  const card = ({ name, family, description, examples }: FunctionEntry): HTMLElement =>
    html(
      'li',
      {},
      html('h3', {}, name, html('small', {}, family)),
      html('p', {}, ...prose(description)),
      ...examples.map((example) =>
        button({ class: 'example', title: 'Run this example' }, () => onExample(example), example.code),
      ),
    );
  function update(): void {
    const wanted = search.value.trim().toLowerCase();
    const found = entries
      .map((entry) => ({ entry, rank: rankOf(entry, wanted) }))
      .filter(({ rank }) => rank >= 0)
      .sort((left, right) => left.rank - right.rank);
    const rest = found.length - MOST_SHOWN;
    const note =
      rest > 0 ? `${rest} more. Search to narrow the list.` : found.length === 0 ? 'No function matches.' : '';
    byId('matches').replaceChildren(
      ...found.slice(0, MOST_SHOWN).map(({ entry }) => card(entry)),
      html('li', { class: 'note' }, note),
    );
  }
  search.placeholder = `Search ${entries.length} functions`;
  search.addEventListener('input', update);
  update();
}
