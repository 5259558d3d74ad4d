import { createRequire } from 'node:module';
import { HttpResponse } from '../http/http-response.js';
import { escapeHtml } from '../views/escape.js';

const require = createRequire(import.meta.url);

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

// The package also has a demo page, which loads a document from another site.
const PACKAGED = new Set(['swagger-ui-bundle.js', 'swagger-ui.css', 'favicon-32x32.png']);

// Without `validatorUrl: null`, Swagger UI may send the document's address to a public validator.
const START = `const domNode = document.querySelector('main');
SwaggerUIBundle({ domNode, url: domNode.dataset.document, validatorUrl: null, deepLinking: true });
`;

/** The page that shows the document at `documentUrl` in Swagger UI. */
export function referencePage(
  title: string,
  documentUrl: string,
  urlOf: (file: string) => string,
): HttpResponse {
  const link = (file: string): string => escapeHtml(urlOf(file));
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="${link('favicon-32x32.png')}">
<link rel="stylesheet" href="${link('swagger-ui.css')}">
<main data-document="${escapeHtml(documentUrl)}"></main>
<noscript>This page needs JavaScript. It shows <a href="${escapeHtml(documentUrl)}">the OpenAPI document</a>.</noscript>
<script src="${link('swagger-ui-bundle.js')}"></script>
<script src="${link('start.js')}"></script>
`;
  return HttpResponse.html(html).withHeader('Content-Security-Policy', POLICY);
}

/** A file that the page loads, if it has one of this name. */
export function referenceFile(name: string): HttpResponse | undefined {
  if (name === 'start.js')
    return HttpResponse.text(START).withHeader('Content-Type', 'text/javascript; charset=utf-8');
  return PACKAGED.has(name) ? HttpResponse.file(require.resolve(`swagger-ui-dist/${name}`)) : undefined;
}
