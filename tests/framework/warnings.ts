import { onTestFinished, vi } from 'vitest';

/** The process's warnings until the test ends, which then stay out of the output. */
export function catchWarnings() {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => void warnings.push(String(text)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
