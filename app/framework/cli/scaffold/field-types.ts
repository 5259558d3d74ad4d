/** How a type of field is written in each layer. Every member but `column` and `ts` is code. */
export interface FieldType {
  column: string;
  ts: string;
  /** The zod schema of a value that comes in, and of one that goes out. */
  input: string;
  output: string;
  /** Options for the `field()` view helper. */
  control: string[];
  /** For tests: two good values and a bad one. */
  samples: [first: string, second: string, bad: string];
  /** What the rows that exist get when the column is added. */
  blank?: string;
  /** The call that shows a value in the visitor's language. */
  shownBy?: (value: string) => string;
  /** How a list can sort by it. */
  sorts?: 'plain' | 'folded';
  isSearched?: boolean;
  /** What differs with `:unique` or `:index`. */
  indexed?: Partial<FieldType>;
  /** What differs in an app with catalogues. */
  translated?: Partial<FieldType>;
}

// Dates are ISO 8601 text, as `createdAt` is. That sorts, and both databases give back exactly what they took.
export const FIELD_TYPES = {
  string: {
    column: 'text',
    ts: 'string',
    input: 'z.string().trim().min(1).max(200)',
    output: 'z.string()',
    control: ['maxlength: 200'],
    samples: ["'First'", "'Second'", "'x'.repeat(201)"],
    sorts: 'folded',
    isSearched: true,
    blank: "''",
  },
  text: {
    column: 'text',
    ts: 'string',
    input: 'z.string().min(1).max(100_000)',
    output: 'z.string()',
    control: ["type: 'textarea'", 'rows: 6'],
    samples: ["'Some text'", "'Other text'", "'x'.repeat(100_001)"],
    isSearched: true,
    blank: "''",
  },
  int: {
    column: 'bigint',
    ts: 'number',
    input: 'z.int()',
    output: 'z.int()',
    control: ["type: 'number'"],
    samples: ['7', '12', '1.5'],
    sorts: 'plain',
    blank: '0',
    translated: { shownBy: (value) => `formatNumber(${value})` },
  },
  decimal: {
    column: 'numeric',
    ts: 'number',
    input: 'z.number()',
    output: 'z.number()',
    control: ["type: 'number'"],
    samples: ['19.99', '24.5', "'much'"],
    sorts: 'plain',
    blank: '0',
    // The default would round to three places.
    translated: { shownBy: (value) => `formatNumber(${value}, { maximumFractionDigits: 20 })` },
  },
  boolean: {
    column: 'boolean',
    ts: 'boolean',
    input: 'z.boolean()',
    output: 'z.boolean()',
    control: ["type: 'checkbox'"],
    samples: ['true', 'false', "'maybe'"],
    sorts: 'plain',
    blank: 'false',
  },
  date: {
    column: 'text',
    ts: 'string',
    input: "z.iso.date('Enter a date such as 2030-01-31.')",
    output: 'z.iso.date()',
    control: ["type: 'date'"],
    samples: ["'2030-01-31'", "'2031-06-15'", "'2030-02-30'"],
    sorts: 'plain',
    // Plinth's own message comes translated.
    translated: { input: 'z.iso.date()', shownBy: (value) => `formatDate(${value})` },
  },
  datetime: {
    column: 'text',
    ts: 'string',
    input: 'dateTime',
    output: 'z.iso.datetime()',
    control: ["type: 'datetime-local'", "step: 'any'", "hint: 'In UTC.'"],
    samples: ["'2030-01-31T09:30:00.000Z'", "'2031-06-15T18:00:00.000Z'", "'noon'"],
    sorts: 'plain',
    // The time is in the visitor's zone.
    translated: {
      control: ["type: 'datetime-local'", "step: 'any'", 'hint: timeZone()'],
      shownBy: (value) => `formatDateTime(${value})`,
    },
  },
  references: {
    column: 'bigint',
    ts: 'number',
    input: 'z.int()',
    output: 'z.int()',
    control: ["type: 'select'"],
    samples: ['', '', '999_999'],
  },
  money: {
    column: 'bigint',
    ts: 'number',
    input: 'money.input',
    output: 'money.output',
    control: ["type: 'number'", 'hint: currency'],
    samples: ["'19.99'", "'24.50'", "'much'"],
    blank: '0',
    sorts: 'plain',
    shownBy: (value) => `formatMoney(${value}, currency)`,
  },
  // The field's values fill in the rest.
  enum: { column: 'text', ts: '', input: '', output: '', control: [], samples: ['', '', ''], sorts: 'plain' },
  email: {
    column: 'text',
    ts: 'string',
    input:
      'z.string().trim().toLowerCase().min(1).max(254).check(z.email({ pattern: z.regexes.unicodeEmail }))',
    output: 'z.string()',
    control: ["type: 'email'"],
    samples: ["'first@example.com'", "'second@example.com'", "'nobody'"],
    sorts: 'folded',
    isSearched: true,
  },
  url: {
    column: 'text',
    ts: 'string',
    input: 'z.url({ protocol: /^https?$/ }).max(2000)',
    output: 'z.string()',
    control: ["type: 'url'"],
    samples: ["'https://example.com/first'", "'https://example.com/second'", "'ftp://example.com'"],
    // An entry of PostgreSQL's indexes has at most 2,704 bytes.
    indexed: { input: 'z.url({ protocol: /^https?$/ }).max(800)' },
    isSearched: true,
  },
  file: upload("['*/*']"),
  image: upload("['image/png', 'image/jpeg', 'image/gif', 'image/webp']", "accept: 'image/*'"),
  // It has a join table in place of a column.
  many: {
    column: '',
    ts: '',
    input: 'z.array(z.int()).max(100)',
    output: 'z.array(related)',
    control: [],
    samples: ['', '', '[999_999]'],
  },
} satisfies Record<string, FieldType>;

export type TypeName = keyof typeof FIELD_TYPES;

export function enumOf(key: string, values: readonly string[]): Partial<FieldType> {
  const quoted = values.map((value) => `'${value}'`);
  const schema = `${key}Choice`;
  const samples: FieldType['samples'] = [quoted[0]!, quoted.at(-1)!, "'none of them'"];
  return { ts: quoted.join(' | '), input: schema, output: schema, samples, blank: quoted[0]! };
}

function upload(types: string, ...control: string[]): FieldType {
  return {
    column: 'jsonb',
    ts: 'StoredFile',
    input: `z.instanceof(UploadedFile).check(uploadRules({ types: ${types}, maxSize: 10 * 1024 ** 2 }))`,
    output: 'fileInfo',
    control: ["type: 'file'", ...control],
    samples: ['', '', "'no file'"],
  };
}
