/** Why a CSV or XLSX file cannot be read. */
export const SHEETS = {
  'sheet.empty': 'The file is empty.',
  'sheet.oldOrLocked':
    'This is an old .xls workbook, or it has a password. Save it as CSV or XLSX, with no password.',
  'sheet.otherFormat': 'This kind of file cannot be read. Save it as CSV or XLSX.',
  'sheet.damaged': 'The workbook is damaged. Open it, and save it again as CSV or XLSX.',
  'sheet.noSuchSheet': 'The workbook has no sheet named "{name}".',
  'sheet.openQuote': 'A quotation mark in row {line} is never closed.',
  'sheet.tooLarge': 'The workbook unpacks to more than {size}. Save the sheet as CSV, or split it.',
  'sheet.tooManyCells':
    'The workbook spans more than {limit, number} cells. Delete stray cells far from the table, or save the sheet as CSV.',
  'sheet.tooManyColumns':
    'The sheet has more than {limit, number} columns. Delete those that are not needed.',
};
