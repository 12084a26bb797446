// The body of a URL from start to end, as far as it is read. A connection that is cut or was let go is taken up again.
import { fileChanged } from '../../errors/files.js';
import { crc32 } from '../crc32.js';
import type { SpillRights } from '../spill-files.js';
import { type Feed, Spool } from '../spool.js';
import { type Reply, Setback, retrying } from './exchange.js';
import { type RemoteObject, checkDownloadSize, isEncoded, requestFrom } from './range-requests.js';

/** This much is fetched even with no reader, so that a small file is there whole. */
const IDLE_BYTES = 2 ** 20;
/** And after this many milliseconds the connection is let go, which would keep the process alive. */
const IDLE_TIME = 1000;

class Download implements Feed {
  readonly spool: Spool;
  private position = 0;
  /** Of the bytes so far. Where a server starts over, they must come again. */
  private checksum = 0;
  private readonly canResume: boolean;
  private stop = new AbortController();
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly object: RemoteObject,
    private reply: Reply | undefined,
    rights: SpillRights,
  ) {
    const { tag, modified } = object.version;
    this.canResume = (tag ?? modified) !== undefined && reply !== undefined && !isEncoded(reply);
    this.spool = new Spool(object.name, this, rights);
    this.idle(true);
  }

  async next(): Promise<Uint8Array | undefined> {
    const { signal } = this.stop;
    try {
      const piece = await retrying(() => this.nextPiece(signal), { ...this.object, signal });
      if (!piece) clearTimeout(this.idleTimer);
      else {
        checkDownloadSize(this.object, this.position + piece.length);
        this.position += piece.length;
        this.checksum = crc32(piece, this.checksum);
      }
      return piece;
    } catch (error) {
      // A reader that has come since the connection was let go gets a new one.
      if (signal.aborted) return new Uint8Array(0);
      this.letGo();
      throw error;
    }
  }

  idle(isIdle: boolean): void {
    clearTimeout(this.idleTimer);
    if (!isIdle || this.spool.isComplete) return;
    this.idleTimer = setTimeout(() => this.letGo(), IDLE_TIME);
    // The next reader meets a failure again.
    if (this.reply) this.readOn().catch(() => undefined);
  }

  private async readOn(): Promise<void> {
    const { signal } = this.stop;
    while (this.position < IDLE_BYTES && !this.spool.isComplete && !signal.aborted) await this.spool.pull();
  }

  private letGo(): void {
    clearTimeout(this.idleTimer);
    this.stop.abort();
    this.stop = new AbortController();
    this.reply?.close();
    this.reply = undefined;
  }

  private async nextPiece(signal: AbortSignal): Promise<Uint8Array | undefined> {
    const { size } = this.object.version;
    if (!this.reply && this.position === size) return undefined;
    try {
      const piece = await (this.reply ? this.reply.read() : this.reconnect(signal));
      if (!piece && this.position < (size ?? 0)) throw new Setback('The connection was cut.');
      return piece;
    } catch (error) {
      this.reply?.close();
      this.reply = undefined;
      throw error;
    }
  }

  /** Gives the first bytes past those that have come before. */
  private async reconnect(signal: AbortSignal): Promise<Uint8Array | undefined> {
    const { object } = this;
    const { reply, position } = await requestFrom(object, this.canResume ? this.position : 0, undefined, signal);
    this.reply = reply;
    let checksum = 0;
    for (let at = position; at < this.position;) {
      const piece = await reply.read();
      if (!piece) throw fileChanged(object.name);
      const repeated = piece.subarray(0, this.position - at);
      checksum = crc32(repeated, checksum);
      at += repeated.length;
      if (at < this.position) continue;
      if (position === 0 && checksum !== this.checksum) throw fileChanged(object.name);
      if (repeated.length < piece.length) return piece.subarray(repeated.length);
    }
    return reply.read();
  }
}

export function download(object: RemoteObject, reply: Reply, rights: SpillRights): Spool {
  return new Download(object, reply, rights).spool;
}
