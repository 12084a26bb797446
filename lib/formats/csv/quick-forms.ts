import { lazyLibrary } from '../../platform/lazy-library.js';

/** Judges and reads cells from their bytes. Until it has loaded, they go by their text. */
export const quickForms = lazyLibrary('./flintframe-csv-forms.js', () => import('./common-forms.js'));
