// The code editor, with completion and a mark at the place of an error.
import { type CompletionContext, type CompletionResult, autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { SQLDialect } from '@codemirror/lang-sql';
import { HighlightStyle, bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Failure, Language, Program, View } from '../messages.js';

const KEYWORDS =
  `select distinct from where group by order having limit offset join left right full inner outer cross on
  using union except intersect all with as case when then else end and or not in is between like over partition rows
  range preceding following current row lateral view pivot unpivot for values interval cast asc desc create replace
  temp temporary drop describe explain show set filter exists`.replace(/\s+/g, ' ');

const LANGUAGES = {
  sql: SQLDialect.define({
    keywords: KEYWORDS,
    backslashEscapes: true,
    doubleQuotedStrings: true,
    identifierQuotes: '`',
  }).language,
  js: javascriptLanguage,
};

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: 'keyword' },
  { tag: [tags.string, tags.special(tags.string)], class: 'string' },
  { tag: [tags.number, tags.bool, tags.null], class: 'literal' },
  { tag: tags.comment, class: 'comment' },
  { tag: [tags.function(tags.propertyName), tags.function(tags.variableName), tags.typeName], class: 'call' },
]);

const markFault = StateEffect.define<DecorationSet>();
const fault = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(markFault))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export interface Vocabulary {
  readonly views: ReadonlyMap<string, View>;
  readonly functions: readonly string[];
}

export class Editor {
  private language: Language = 'sql';
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly vocabulary: Vocabulary,
    private readonly onRun: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get program(): Program {
    return { language: this.language, code: this.view.state.doc.toString() };
  }

  set program({ language, code }: Program) {
    this.language = language;
    const run = { key: 'Mod-Enter', run: () => (this.onRun(), true) };
    const extensions = [
      keymap.of([run, ...defaultKeymap, ...historyKeymap]),
      history(),
      lineNumbers(),
      bracketMatching(),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      syntaxHighlighting(COLOURS),
      LANGUAGES[language],
      fault,
      EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
    ];
    this.view.setState(EditorState.create({ doc: code, extensions }));
  }

  /** With no position, it takes the mark away. */
  pointAt(position: Failure['position']): void {
    const { state } = this.view;
    if (!position || position.line < 1 || position.line > state.doc.lines)
      return this.view.dispatch({ effects: markFault.of(Decoration.none) });
    const line = state.doc.line(position.line);
    const lead = Array.from(line.text).slice(0, position.column - 1);
    const from = line.from + lead.join('').length;
    const to = Math.max(state.wordAt(from)?.to ?? 0, Math.min(from + 1, line.to));
    const marks = [Decoration.line({ class: 'fault-line' }).range(line.from)];
    if (to > from) marks.push(Decoration.mark({ class: 'fault' }).range(from, to));
    this.view.dispatch({
      effects: markFault.of(Decoration.set(marks)),
      selection: { anchor: from },
      scrollIntoView: true,
    });
  }

  private complete(context: CompletionContext): CompletionResult | null {
    const word = context.matchBefore(/[a-z_]\w*/i);
    if (!word) return null;
    const isSql = this.language === 'sql';
    const written = (name: string): string => (isSql && /\W/.test(name) ? `\`${name.replaceAll('`', '``')}\`` : name);
    const names = [...this.vocabulary.views.values()].flatMap(({ name, fields }) => [
      { label: name, detail: 'view', boost: 2 },
      ...fields.map((field) => ({ label: field.name, apply: written(field.name), detail: field.type, boost: 1 })),
    ]);
    const functions = this.vocabulary.functions.map((label) => ({ label, apply: `${label}(`, detail: 'function' }));
    const keywords = KEYWORDS.split(' ').map((keyword) => ({ label: keyword.toUpperCase(), boost: 1 }));
    if (isSql) return { from: word.from, options: [...names, ...functions, ...keywords], validFor: /^\w*$/ };
    if (context.matchBefore(/\bF\.\w+/)) return { from: word.from, options: functions, validFor: /^\w*$/ };
    return context.matchBefore(/['"]\w+/) && { from: word.from, options: names, validFor: /^\w*$/ };
  }
}
