// One object on its way up. A multipart upload shows nothing until it is completed.
import { joinBytes, unshared } from '../../bytes.js';
import { unwritableFile } from '../../errors/files.js';
import type { S3Answer, S3Client, S3Request } from './client.js';

const PART_SIZE = 2 ** 23;
/** An upload has at most 10,000 parts, so their size doubles after this many. */
const PARTS_OF_ONE_SIZE = 1000;
/** By it, a write whose answer was lost knows its own object. */
const WRITER_HEADER = 'x-amz-meta-flintframe-write';
const [GONE, PRECONDITION_FAILED] = [404, 412];

const NEVER = new AbortController().signal;

export class Upload {
  private pieces: Uint8Array[] = [];
  /** The bytes that are not yet in a part. */
  held = 0;
  private readonly writer = crypto.randomUUID();
  private id?: Promise<string>;
  private readonly tags: string[] = [];
  private isPublished = false;

  constructor(
    private readonly client: S3Client,
    readonly path: string,
  ) {}

  get hasParts(): boolean {
    return this.tags.length > 0;
  }

  /** Gives the work of sending each part that is now full. */
  add(bytes: Uint8Array): ((signal: AbortSignal) => Promise<void>)[] {
    this.pieces.push(unshared(bytes));
    this.held += bytes.length;
    const sends = [];
    for (let size; this.held >= (size = PART_SIZE * 2 ** Math.floor(this.tags.length / PARTS_OF_ONE_SIZE));)
      sends.push(this.cutPart(size));
    return sends;
  }

  cutPart(size = this.held): (signal: AbortSignal) => Promise<void> {
    const all = this.pieces.length === 1 ? this.pieces[0] : joinBytes(this.pieces);
    [this.pieces, this.held] = size < all.length ? [[all.subarray(size)], all.length - size] : [[], 0];
    const number = this.tags.push('');
    return async (signal) => {
      signal.throwIfAborted();
      const query = { partNumber: String(number), uploadId: await (this.id ??= this.begin()) };
      const tag = (await this.ask({ method: 'PUT', query, body: all.subarray(0, size) }, signal)).header('etag');
      if (!tag) throw unwritableFile(this.path, "A part's ETag is not shown. In a browser, CORS must expose it.");
      this.tags[number - 1] = tag;
    };
  }

  /** Makes the object appear. Tells whether the conditions, which are headers, were met. */
  async publish(conditions: Readonly<Record<string, string>>): Promise<boolean> {
    const tolerated = [PRECONDITION_FAILED, ...(this.id || conditions['if-match'] ? [GONE] : [])];
    const request = this.id
      ? { method: 'POST', query: { uploadId: await this.id }, headers: conditions, body: this.listOfParts() }
      : { method: 'PUT', headers: { ...conditions, [WRITER_HEADER]: this.writer }, body: joinBytes(this.pieces) };
    const { status, document } = await this.ask({ ...request, tolerated }, NEVER);
    const isDone = status < 300 && (!this.id || document.ETag !== undefined);
    return (this.isPublished = isDone || (await this.isThere()));
  }

  /** Frees the parts of an upload that was not completed. */
  async discard(): Promise<void> {
    if (this.id && !this.isPublished)
      await this.ask({ method: 'DELETE', query: { uploadId: await this.id }, tolerated: [GONE] }, NEVER);
  }

  /** It is not stopped halfway, as only its answer tells what to discard. */
  private async begin(): Promise<string> {
    const request = { method: 'POST', query: { uploads: '' }, headers: { [WRITER_HEADER]: this.writer } };
    const { UploadId: id } = (await this.ask(request, NEVER)).document;
    if (typeof id !== 'string') throw unwritableFile(this.path, 'The server began no upload.');
    return id;
  }

  private async isThere(): Promise<boolean> {
    return (await this.ask({ method: 'HEAD', tolerated: [GONE] }, NEVER)).header(WRITER_HEADER) === this.writer;
  }

  private listOfParts(): Uint8Array {
    const parts = this.tags.map((tag, index) => {
      const text = tag.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
      return `<Part><PartNumber>${index + 1}</PartNumber><ETag>${text}</ETag></Part>`;
    });
    return new TextEncoder().encode(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
  }

  private ask(request: Omit<S3Request, 'path'>, signal: AbortSignal): Promise<S3Answer> {
    return this.client.ask({ ...request, path: this.path }, signal, unwritableFile);
  }
}
