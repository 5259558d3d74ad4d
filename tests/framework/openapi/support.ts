import { Validator } from '@seriousme/openapi-schema-validator';
import { defineRoutes, type AppOptions, type RouteBuilder } from 'plinth-mvc';
import { expect } from 'vitest';
import { openApiDocument } from '../../../app/framework/openapi/document.js';

/** The validator checks the document against the official schema, and follows every reference. */
export async function expectValid(document: object) {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document) as never)).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
}

/** The valid document of an app with one JSON router. */
export async function documentOf(define: (r: RouteBuilder) => void, options: Partial<AppOptions> = {}) {
  const routes = defineRoutes((app) => app.router('api', { renderer: 'json' }, define));
  const document: Record<string, any> = openApiDocument({ routes, ...options });
  await expectValid(document);
  return document;
}
