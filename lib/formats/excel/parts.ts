// The XML of a workbook of one sheet, but for its rows.
import { lettersOf } from './area.js';
import { TABLE_NAME } from './workbook.js';
import { escapedCellString, escapedXml } from './xml.js';

/** The indexes of the cell formats in `STYLES`. `Literal` keeps text from becoming a formula when its cell is edited. */
export const Style = { Header: 1, Literal: 2, Date: 3, DateTime: 4, Duration: 5, Integer: 6 } as const;
export const SHEET_PART = 'xl/worksheets/sheet1.xml';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

const font = (more = ''): string => `<font>${more}<sz val="11"/><name val="Calibri"/></font>`;
const format = (id: number, more = 'fontId="0" applyNumberFormat="1"'): string =>
  `<xf numFmtId="${id}" fillId="0" borderId="0" xfId="0" ${more}/>`;
const CODES = ['yyyy\\-mm\\-dd', 'yyyy\\-mm\\-dd\\ hh:mm:ss', '[h]:mm:ss'];
const FIRST_CODE = 164;

const STYLES =
  `<styleSheet ${MAIN}><numFmts count="${CODES.length}">` +
  CODES.map((code, index) => `<numFmt numFmtId="${FIRST_CODE + index}" formatCode="${code}"/>`).join('') +
  `</numFmts><fonts count="2">${font()}${font('<b/>')}</fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="7">' +
  format(0, 'fontId="0"') +
  format(0, 'fontId="1" applyFont="1" quotePrefix="1"') +
  format(0, 'fontId="0" quotePrefix="1"') +
  CODES.map((_, index) => format(FIRST_CODE + index)).join('') +
  format(1) +
  '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

function relationships(targets: Readonly<Record<string, string>>): string {
  const items = Object.entries(targets).map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

const override = (part: string, type: string): string =>
  `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;

/** The parts that are the same in every workbook, by their names. */
export const FIXED_PARTS = Object.entries({
  '[Content_Types].xml':
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    `${override('xl/workbook.xml', 'sheet.main')}${override(SHEET_PART, 'worksheet')}${override('xl/styles.xml', 'styles')}</Types>`,
  '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
  'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/styles.xml': STYLES,
}).map(([name, xml]) => [name, DECLARATION + xml] as const);

/** @param rows Of the table, with its header. */
export function workbookXml(sheet: string, rows: number, columns: number): string {
  const area = `'${sheet.replaceAll("'", "''")}'!$A$1:$${lettersOf(columns - 1)}$${Math.max(1, rows)}`;
  return (
    `${DECLARATION}<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews>` +
    `<sheets><sheet name="${escapedCellString(sheet)}" sheetId="1" r:id="rId1"/></sheets>` +
    `<definedNames><definedName name="${TABLE_NAME}" hidden="1">${escapedXml(area)}</definedName></definedNames></workbook>`
  );
}

/** @param widths In characters. */
export function sheetStart(widths: readonly number[], hasHeader: boolean): string {
  const frozen = hasHeader ? '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>' : '';
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  return (
    `${DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>` +
    `<cols>${columns.join('')}</cols><sheetData>`
  );
}

export const SHEET_END = '</sheetData></worksheet>';
