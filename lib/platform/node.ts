import { createRequire } from 'node:module';
import type { Platform } from './platform.js';

export const platform: Platform = {
  loadSync(name) {
    try {
      return createRequire(import.meta.url)(name) as unknown;
    } catch {
      // Node before 20.19 cannot require an ES module, and a bundle has no packages beside it.
      return undefined;
    }
  },
};
