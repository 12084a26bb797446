import type { Answer, Field } from '../messages.js';
import { html } from './dom.js';

export const isNumeric = ({ type }: Field): boolean => /^((tiny|small|big)?int$|float$|double$|decimal\()/.test(type);

export function tableOf({ fields, rows }: Answer): HTMLElement {
  if (fields.length === 0) return html('p', { class: 'note' }, 'Done. The statement has no result.');
  const kinds = fields.map((field) => (isNumeric(field) ? 'number' : ''));
  const heading = ({ name, type }: Field, index: number): HTMLElement =>
    html('th', { class: kinds[index], scope: 'col' }, name, html('small', { title: type }, type));
  const cell = (text: string, index: number): HTMLElement =>
    html('td', { class: `${kinds[index]} ${text === 'NULL' ? 'null' : ''}` }, text);
  return html(
    'table',
    {},
    html('thead', {}, html('tr', {}, ...fields.map(heading))),
    html('tbody', {}, ...rows.map((row) => html('tr', {}, ...row.map(cell)))),
  );
}
