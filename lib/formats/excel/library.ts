// What loads when a workbook is first read or written.
export { openExcel } from './open.js';
export { excelEncoder } from './encoder.js';
