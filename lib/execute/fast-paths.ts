import { lazyLibrary } from '../platform/lazy-library.js';

export const fastPaths = lazyLibrary('./flintframe-fast-paths.js', () => import('./library.js'));
