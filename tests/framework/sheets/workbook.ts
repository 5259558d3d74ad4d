import { strToU8, zipSync } from 'fflate';

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** A cell is text, a number, a boolean, nothing, or `{ serial }` for a number that is shown as a date. */
function cellXml(cell, address: string) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
  return `<c r="${address}"${cell.serial ? ' s="1"' : ''}><v>${cell.serial ?? cell}</v></c>`;
}

function rowsXml(rows: unknown[][]) {
  const cellsXml = (cells, line) =>
    cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + line));
  return rows.map((cells, at) => `<row r="${at + 1}">${cellsXml(cells, at + 1).join('')}</row>`).join('');
}

export function zip(files: Record<string, string>) {
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)]))),
  );
}

/** An XLSX file. Each sheet is its rows, or their XML. */
export function workbook(sheets: Record<string, unknown[][] | string>, properties = '') {
  const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (xml) => Object.keys(sheets).map(xml).join('');
  const contents = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${typeof rows === 'string' ? rows : rowsXml(rows)}</sheetData></worksheet>`,
  ]);
  const names = each((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="id${at}"/>`);
  const targets = each(
    (_, at) =>
      `<Relationship Id="id${at}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${at}.xml"/>`,
  );
  return zip({
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}"><workbookPr ${properties}/><sheets>${names}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${targets}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(contents),
  });
}
