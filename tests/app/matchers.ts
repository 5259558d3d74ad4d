import { matchers, type Matchers as PlinthMatchers } from 'plinth-mvc/testing';
import { expect } from 'vitest';

declare module 'vitest' {
  interface Matchers extends PlinthMatchers {}
}

expect.extend(matchers);
