import { lazyLibrary } from '../../platform/lazy-library.js';

export const jsonKernels = lazyLibrary('./flintframe-json-kernels.js', () => import('./vector-library.js'));
