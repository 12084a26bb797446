// Elements are built from nodes and never from markup, so that data stays text.

type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function html(tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(attributes: Attributes, onClick: () => unknown, ...children: Child[]): HTMLElement {
  const made = html('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', onClick);
  return made;
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found;
}

/** Makes tabs of an element's buttons, and gives the function that picks one by its value. */
export function tabs(id: string, onPick: (value: string) => void): (value: string) => void {
  const all = [...byId(id).querySelectorAll('button')];
  function pick(value: string): void {
    for (const tab of all) tab.setAttribute('aria-selected', String(tab.value === value));
    onPick(value);
  }
  for (const tab of all) tab.addEventListener('click', () => pick(tab.value));
  return pick;
}

/** Tabs that each show the element whose id is their value. */
export function panels(id: string): (value: string) => void {
  const names = [...byId(id).querySelectorAll('button')].map(({ value }) => value);
  return tabs(id, (value) => names.forEach((name) => (byId(name).hidden = name !== value)));
}
