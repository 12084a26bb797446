// The parts of hyparquet-writer that we use: its buffer, its runs, and the Thrift of page headers and footers.
import { lazyLibrary } from '../../../platform/lazy-library.js';

const buffer = lazyLibrary('hyparquet-writer/src/bytewriter.js', () => import('hyparquet-writer/src/bytewriter.js'));
const runs = lazyLibrary('hyparquet-writer/src/encoding.js', () => import('hyparquet-writer/src/encoding.js'));
const pages = lazyLibrary('hyparquet-writer/src/datapage.js', () => import('hyparquet-writer/src/datapage.js'));
const footers = lazyLibrary('hyparquet-writer/src/metadata.js', () => import('hyparquet-writer/src/metadata.js'));

export type WriterLibrary = ReturnType<typeof buffer> &
  ReturnType<typeof runs> &
  ReturnType<typeof pages> &
  ReturnType<typeof footers>;

export type ByteWriter = InstanceType<WriterLibrary['ByteWriter']>;

export function writerLibrary(): WriterLibrary {
  return { ...buffer(), ...runs(), ...pages(), ...footers() };
}
