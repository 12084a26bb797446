/** The pages of all columns end at the same rows: after so many, or once a column has about so many bytes. */
export const PAGE_ROWS = 2 ** 14;
export const PAGE_BYTES = 2 ** 21;

/** A row group ends with the page that takes it to either. */
export const GROUP_ROWS = 2 ** 17;
export const GROUP_BYTES = 2 ** 27;
