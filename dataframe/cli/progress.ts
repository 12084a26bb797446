// The progress bar, on standard error.
import type { Progress } from '../../lib/vector/table.js';

const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** Shows only on a terminal, and only once a query has taken a while. */
export class ProgressBar {
  private readonly start = performance.now();
  private progress: Readonly<Progress> = { rows: 0, bytes: 0, totalBytes: 0 };
  private isDrawn = false;
  private readonly timer =
    process.stderr.isTTY && process.env.TERM !== 'dumb'
      ? setInterval(() => this.draw(), REDRAW_MILLISECONDS)
      : undefined;

  readonly update = (progress: Readonly<Progress>): void => void (this.progress = progress);

  /** Erases the bar for good. */
  close(): void {
    clearInterval(this.timer);
    if (this.isDrawn) process.stderr.write(CLEAR_LINE);
    this.isDrawn = false;
  }

  private draw(): void {
    const elapsed = performance.now() - this.start;
    if (elapsed < QUIET_MILLISECONDS) return;
    const { rows, bytes, totalBytes } = this.progress;
    const share = Math.min(bytes / totalBytes, 1);
    const bar = totalBytes > 0 && '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const parts = [
      bar && `${bar} ${Math.floor(100 * share)}%`,
      rows > 0 && `${rows.toLocaleString('en')} rows`,
      `${(elapsed / 1000).toFixed(1)} s`,
    ];
    const line = parts.filter(Boolean).join('  ');
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.isDrawn = true;
  }
}
