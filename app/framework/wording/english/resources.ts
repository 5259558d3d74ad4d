export const RESOURCES = {
  'resource.amount': '{label} must be an amount with at most {digits} decimals, such as {example}.',
  'resource.taken': '{label} is already taken.',
  'resource.missing': '{label}: what was chosen does not exist.',

  'import.answer': 'Choose how the column "{header}" is to be read.',
  'import.isWhole': 'A whole number, with a mark for the thousands',
  'import.hasDecimals': 'A number with three decimals',
  'import.noDate': '{label}: "{text}" cannot be read as a date.',
  'import.noNumber': '{label}: "{text}" cannot be read as a number.',
  'import.noSuchRow': '{label}: there is no "{text}".',
  'import.severalRows': '{label}: there is more than one "{text}". Add its number, as in "{example}".',
  'import.tooManyCells': 'This row has more cells than the header.',
  'import.tooManyRows': 'The file has more than {limit, number} rows. Split it.',
  'import.line': 'Refused row',
  'import.reason': 'Why it was refused',
};
