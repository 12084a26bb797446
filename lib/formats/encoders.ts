import { lazyLibrary } from '../platform/lazy-library.js';

export const encoders = lazyLibrary('./flintframe-encoders.js', () => import('./encoders-library.js'));
