import { existsSync, readFileSync } from 'node:fs';
import type { Class } from '../../container/token.js';
import { actionCallsOf, type ActionCall } from '../../routing/action-call.js';
import { knownControllers } from '../../routing/route-plan.js';
import type { Router } from '../../routing/router.js';
import { suspicionsOf } from './action-suspicions.js';
import { ACTION_TYPES } from './action-types.js';

/** Code in which a line fails to compile for each action that does not fit its route or its schemas. */
export interface ActionCheck {
  code: string;
  /** For each of the code's first lines, the app's file and line, and what is wrong there. */
  complaints: { place: () => string; message: string }[];
}

type Sources = ReadonlyMap<string, string>;

export function actionCheck(routers: readonly Router[], sources: Sources): ActionCheck {
  const callsByMethod = new Map<unknown, ActionCall[]>();
  for (const call of actionCallsOf(routers, knownControllers(routers, {})))
    callsByMethod.set(call.method, [...(callsByMethod.get(call.method) ?? []), call]);
  const filesByClass = new Map<string, string[]>();
  for (const [file, text] of sources) {
    for (const [, name] of text.matchAll(/\bclass ([\w$]+)/g))
      filesByClass.set(name!, [...(filesByClass.get(name!) ?? []), file]);
  }

  const files = new Map<Class, string | undefined>();
  const found = [...callsByMethod.values()].flatMap((calls) => {
    const { controller, action, isWrapped } = calls[0]!;
    const owner = ownerOf(controller, action);
    if (!files.has(owner)) files.set(owner, fileOf(owner, filesByClass.get(owner.name) ?? []));
    const file = files.get(owner);
    if (!file || isWrapped) return [];
    const text = sources.get(file)!;
    const exported = text.includes(`export default class ${owner.name} `) ? 'default' : owner.name;
    const module = JSON.stringify(`../../${file.replace(/ts$/, 'js')}`);
    const method = `typeof import(${module}), '${exported}', ${JSON.stringify(action)}`;
    const place = (): string => `${file}:${lineOf(text, owner.name, action)}`;
    return suspicionsOf(calls, method).map((suspicion) => ({ ...suspicion, place }));
  });
  const lines = found.map(({ test }, at) => `export type Test${at} = Cleared<${test}>;\n`);
  return { code: lines.join('') + ACTION_TYPES, complaints: found };
}

/** The class that has the method's code. */
function ownerOf(controller: Class, action: string): Class {
  if (Object.hasOwn(controller.prototype as object, action)) return controller;
  return ownerOf(Object.getPrototypeOf(controller) as Class, action);
}

/** Another file or a package may have a class of the same name, so the compiled text decides. */
function fileOf(owner: Class, candidates: readonly string[]): string | undefined {
  const [file, other] = candidates.filter((each) => {
    const compiled = `dist/${each.replace(/ts$/, 'js')}`;
    return existsSync(compiled) && readFileSync(compiled, 'utf8').includes(String(owner));
  });
  return other ? undefined : file;
}

function lineOf(text: string, className: string, action: string): number {
  const escape = (name: string): string => name.replaceAll(/\W/g, '\\$&');
  const start = text.search(new RegExp(String.raw`\bclass ${escape(className)}(?![\w$])`));
  const method = text
    .slice(start)
    .search(
      new RegExp(String.raw`(?<=(?:^|[){}]) *(?:[a-z]+ )*)(?<!return |await )\b${escape(action)}[(<]`, 'm'),
    );
  return text.slice(0, start + Math.max(method, 0)).split('\n').length;
}
