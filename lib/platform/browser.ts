import type { Platform } from './platform.js';

export const platform: Platform = {
  loadSync: () => undefined,
  warn: (message) => console.warn(`flintframe: ${message}`),
  isAscii: (bytes) => bytes.every((byte) => byte < 0x80),
  isUtf8(bytes) {
    try {
      new TextDecoder('utf-8', { fatal: true }).decode(bytes);
      return true;
    } catch {
      return false;
    }
  },
};
