import { lazyLibrary } from '../../platform/lazy-library.js';

export const fflate = lazyLibrary('fflate', () => import('fflate'));
export const zstd = lazyLibrary('fzstd', () => import('fzstd'));
export const decoders = lazyLibrary('./flintframe-decoders.js', () => import('./decoders.js'));
