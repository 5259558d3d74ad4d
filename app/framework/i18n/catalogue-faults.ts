import { suggestion } from '../plinth-error.js';
import { ENGLISH_MESSAGES, type OwnKey } from '../wording/english/index.js';
import { commonKind, type ArgumentKind, type Message } from '../wording/message.js';
import { englishMessage, OWN_PREFIX } from '../wording/wording.js';
import { lineageOf, type Catalogue } from './catalogue.js';

export interface Fault {
  text: string;
  /** Whether showing the message could fail. Otherwise a visitor gets another language, or less than was meant. */
  isFatal: boolean;
}

type Fits = (used: ArgumentKind, given: ArgumentKind) => unknown;

/** Where catalogues disagree. A message is compared with that of the `first` language, or else of any that has it. */
export function faultsIn(catalogues: ReadonlyMap<string, Catalogue>, first: string): Fault[] {
  const all = [...catalogues.values()].toSorted(
    (a, b) => Number(b.language === first) - Number(a.language === first),
  );
  const keys = new Set(all.flatMap(({ messages }) => [...messages.keys()]));
  return [...keys].flatMap((key) => {
    const having = all.filter(({ messages }) => messages.has(key));
    if (key.startsWith(OWN_PREFIX)) return having.flatMap((catalogue) => faultsOfReplacement(catalogue, key));

    const [model] = having as [Catalogue];
    // A region's file holds only what differs. What it lacks is its language's to have.
    const lacking = all.filter(
      (each) =>
        !having.includes(each) &&
        !lineageOf(each.language)
          .slice(1)
          .some((parent) => catalogues.has(parent)),
    );
    return [
      ...lacking.map((each) =>
        fault(each, key, `is missing. It is in ${model.placeOf(key)}`, { isFatal: false }),
      ),
      ...having.flatMap((each) => differences(each, model.messages.get(key)!, model.placeOf(key))),
    ];
  });
}

function faultsOfReplacement(catalogue: Catalogue, key: string): Fault[] {
  const own = key.slice(OWN_PREFIX.length);
  // Plinth's calls are as they are: what it gives as text cannot be taken for a number.
  const fits: Fits = (used, given) => used === given || ['text', 'choice'].includes(used);
  if (Object.hasOwn(ENGLISH_MESSAGES, own))
    return differences(catalogue, englishMessage(own as OwnKey), "Plinth's own", fits).filter(
      ({ isFatal }) => isFatal,
    );
  const known = Object.keys(ENGLISH_MESSAGES).map((each) => OWN_PREFIX + each);
  const problem = `is not one of Plinth's messages.${suggestion(key, known).slice(0, -1)}`;
  return [fault(catalogue, key, problem, { isFatal: false })];
}

function differences(catalogue: Catalogue, model: Message, place: string, fits: Fits = commonKind): Fault[] {
  const { key, arguments: wanted } = model;
  const used = catalogue.messages.get(key)!.arguments;
  return [...new Set([...used.keys(), ...wanted.keys()])].flatMap((name) => {
    const [here, there] = [used.get(name), wanted.get(name)];
    if (!here) return fault(catalogue, key, `does not use ${name}, which ${place} does`, { isFatal: false });
    if (!there) return fault(catalogue, key, `uses ${name}, which ${place} does not`, { isFatal: true });
    if (fits(here, there)) return [];
    return fault(catalogue, key, `uses ${name} as a ${here}, and ${place} as a ${there}`, { isFatal: true });
  });
}

function fault(
  catalogue: Catalogue,
  key: string,
  problem: string,
  { isFatal }: Pick<Fault, 'isFatal'>,
): Fault {
  return { text: `${catalogue.placeOf(key)}: '${key}' ${problem}.`, isFatal };
}
