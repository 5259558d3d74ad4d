import type { XmlOptions } from '../options.js';
import { placed, type XmlErrorCode, type XmlPosition, type XmlRepair } from '../xml-error.js';

export type Report = (
  problem: string,
  position: XmlPosition,
  kind?: { code?: XmlErrorCode | undefined; lost?: boolean },
) => void;

export function reporterOf({ onRepair }: XmlOptions): Report {
  return (problem, position, { code = 'invalid_xml', lost = false } = {}) =>
    onRepair?.({ code, message: placed(problem, position), position, lost });
}

/** For a caller who does not listen: a process warning of the first repair, and one of the first loss. */
export function warnOfRepairs(): (repair: XmlRepair) => void {
  const warned = new Set<boolean>();
  return ({ message, lost }) => {
    if (!warned.has(lost))
      process.emitWarning(`${message} Pass onRepair to hear of every repair.`, 'XmlRepair');
    warned.add(lost);
  };
}
