// Compares the public API, as the built declarations give it, with the committed report. `--write` updates the report.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const REPORT = 'app/framework/api-report.txt';
const DECLARED = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const) ([\w$]+)/;

/** A declaration file's own statements by name, and where each name that it imports or passes on comes from. */
function read(file) {
  const text = readFileSync(file, 'utf8').replaceAll(
    /^ *\/\*\*[^]*?\*\/\n|^ *(?:#private|private \w.*);\n/gm,
    '',
  );
  const [own, foreign, passedOn] = [new Map(), new Map(), []];
  for (const statement of text.trim().split(/\n(?=[a-z])/)) {
    const [, verb, names, from] = /^(import|export) (?:type )?\{([^}]*)\} from '(.+)'/.exec(statement) ?? [];
    for (const name of names?.replaceAll(/\btype /g, '').match(/[\w$]+/g) ?? []) {
      foreign.set(name, from.startsWith('.') ? join(dirname(file), from.replace(/\.js$/, '.d.ts')) : from);
      if (verb === 'export') passedOn.push(name);
    }
    const name = DECLARED.exec(statement)?.[1];
    if (name) own.set(name, [...(own.get(name) ?? []), statement.replace(/^(?:export )?(?:declare )?/, '')]);
  }
  return { own, foreign, passedOn };
}

/** Adds a name's declaration to `found`, with those of the types that it mentions. */
function collect(file, name, found) {
  if (!file.endsWith('.d.ts')) return;
  const { own, foreign } = read(file);
  if (foreign.has(name)) return collect(foreign.get(name), name, found);
  if (!own.has(name) || found.has(`${name} ${file}`)) return;
  const text = own.get(name).join('\n');
  found.set(`${name} ${file}`, text);
  for (const word of new Set(text.match(/(?<![\w.])[\w$]+(?![\w$]|\??[:(])/g))) collect(file, word, found);
}

const found = new Map();
const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports).filter(
  ([, { types }]) => types,
);
const lists = entries.map(([path, { types }]) => {
  const names = read(types).passedOn.toSorted((a, b) => a.localeCompare(b, 'en'));
  for (const name of names) collect(join(types), name, found);
  return `## ${path.replace('.', 'plinth-mvc')}\n\n${names.join('\n')}`;
});
const declarations = [...found].toSorted(([a], [b]) => a.localeCompare(b, 'en')).map(([, text]) => text);
const report = `${[...lists, '## Declarations', ...declarations].join('\n\n')}\n`;

if (process.argv.includes('--write')) {
  writeFileSync(REPORT, report);
} else {
  const [before, now] = [readFileSync(REPORT, 'utf8'), report].map((text) => text.split(/\r?\n/));
  if (before.join('\n') !== now.join('\n')) {
    const only = (lines, others, sign) =>
      lines.filter((line) => !others.includes(line)).map((line) => `${sign} ${line}`);
    console.error([...only(before, now, '-'), ...only(now, before, '+')].join('\n'));
    console.error(`The public API differs from ${REPORT}. What is released must keep working.`);
    console.error('If the change is meant, run: npm run api-report -- --write');
    process.exitCode = 1;
  }
}
