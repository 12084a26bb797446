// The interactive shell.
import { on } from 'node:events';
import { createInterface } from 'node:readline/promises';
import { wrongUsage } from '../../lib/errors/command-line.js';
import { quoteValue } from '../../lib/errors/text.js';
import { isUnfinished } from '../../lib/sql/script.js';
import type { Session } from '../session.js';
import { type Output, outputFormat, rowCount } from './arguments.js';
import { completionsOf } from './completion.js';
import { functionHelp } from './function-help.js';
import { HISTORY_SIZE, entriesOf, readHistory, remember } from './history.js';
import { STANDARD_INPUT, inputsOf } from './inputs.js';
import { inert, print, printError } from './output.js';
import { type Opener, runScript } from './script.js';

const PROMPT = 'flintframe> ';
const CONTINUATION = '        ... ';
const HELP = `End a statement with ";". Tab completes, Ctrl-C stops a query, and Ctrl-D leaves.

.open [NAME=]FILE   make a view of a file
.tables             list the views
.schema VIEW        list a view's columns
.format NAME        print as table, markdown, csv or json
.rows N             the most rows of a table
.help [FUNCTION]    show this list, or how to call a function
.quit
`;

export class Shell {
  private pending = '';
  private running?: AbortController;
  private readonly entries = readHistory();
  /** Readline's own list, to which it adds every line. It is set back to `entries`. */
  private readonly recalled = [...this.entries];
  private readonly lines = createInterface({
    input: process.stdin,
    output: process.stdout,
    history: this.recalled,
    historySize: HISTORY_SIZE,
    completer: (line: string) => completionsOf(this.session, line).catch((): [string[], string] => [[], line]),
  });

  constructor(
    private readonly session: Session,
    private output: Output,
    private readonly open: Opener,
  ) {}

  async run(title: string): Promise<void> {
    let isOpen = true;
    const entered = on(this.lines, 'line', { close: ['close'] }) as AsyncIterable<[string]>;
    this.lines.on('close', () => (isOpen = false)).on('SIGINT', () => this.interrupt());
    this.lines.on('history', () => this.restoreHistory());
    const views = (await this.session.catalog.listTables()).map(({ name }) => name).join(', ');
    await print(inert(`${title}. End a statement with ";", or type .help.\n${views && `Views: ${views}\n`}`));
    if (isOpen) this.prompt();
    for await (const [line] of entered) {
      if (this.pending === '' && /^\s*\.?(quit|exit)\s*;?\s*$/i.test(line)) break;
      this.running = new AbortController();
      await this.take(line, this.running.signal).catch(printError);
      this.running = undefined;
      if (isOpen) this.prompt();
    }
    this.lines.close();
  }

  private restoreHistory(): void {
    this.recalled.splice(0, Infinity, ...this.entries.slice(0, HISTORY_SIZE));
  }

  private record(entries: readonly string[]): void {
    for (const entry of entries) {
      if (entry === this.entries[0]) continue;
      this.entries.unshift(entry);
      remember(entry);
    }
    this.restoreHistory();
  }

  private prompt(): void {
    this.lines.setPrompt(this.pending === '' ? PROMPT : CONTINUATION);
    this.lines.prompt(true);
  }

  private interrupt(): void {
    if (this.running) return this.running.abort();
    this.record(entriesOf(this.pending));
    this.pending = '';
    this.lines.write(null, { ctrl: true, name: 'e' });
    this.lines.write(null, { ctrl: true, name: 'u' });
    this.prompt();
  }

  private async take(line: string, signal: AbortSignal): Promise<void> {
    const command = this.pending === '' && /^\s*\.(\S*?)(?:\s+(.*?))?[\s;]*$/.exec(line);
    if (command) {
      this.record([line]);
      return this.obey(command[1], command[2] ?? '', signal);
    }
    const script = `${this.pending}${line}\n`;
    this.pending = isUnfinished(script) ? script : '';
    if (this.pending !== '') return;
    this.record(entriesOf(script));
    await this.runSql(script, signal);
  }

  private runSql(script: string, signal: AbortSignal): Promise<void> {
    return runScript(this.session, script, this.output, this.open, signal);
  }

  private async obey(command: string, argument: string, signal: AbortSignal): Promise<void> {
    if (command === 'help') await print(argument === '' ? HELP : await functionHelp(argument));
    else if (command === 'tables') await this.runSql('SHOW VIEWS', signal);
    else if (command === 'schema') await this.runSql(`DESCRIBE ${argument}`, signal);
    else if (command === 'format') this.output = { ...this.output, format: outputFormat(argument) };
    else if (command === 'rows') this.output = { ...this.output, maxRows: rowCount(argument) };
    else if (command !== 'open') throw wrongUsage(`${quoteValue(`.${command}`)} is none of the commands in .help.`);
    else if (argument.replace(/^\w+=/, '') === STANDARD_INPUT || argument === '')
      throw wrongUsage('.open needs a file.');
    else await this.open(inputsOf([argument]), signal);
  }
}
