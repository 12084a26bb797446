import { lazyLibrary } from '../platform/lazy-library.js';

/** A definition's `vectorized` may call this freely, as it runs only once they have loaded. */
export const kernels = lazyLibrary('./flintframe-kernels.js', () => import('./kernels/library.js'));
