import { randomBytes } from 'node:crypto';
import type { UrlGenerator } from '../urls/url-generator.js';
import { safeUrl, scriptJson } from './escape.js';
import type { PublicFiles } from './public-files.js';
import type { ViewContext, ViewHelpers } from './rendering.js';
import type { Attributes } from './start-tag.js';

export function builtInHelpers(urls: UrlGenerator, files: PublicFiles): ViewHelpers {
  return {
    urlFor: urls.urlFor.bind(urls),
    relativeUrlFor: urls.relativeUrlFor.bind(urls),
    fullUrlFor: urls.fullUrlFor.bind(urls),
    asset: files.urlOf.bind(files),
    assetTags: (names: string | readonly string[], attributes: Attributes = {}) =>
      files.builtAssets().tagsFor([names].flat(), attributes),
    safeUrl,
    json: scriptJson,
    cspNonce,
  };
}

function cspNonce(this: ViewContext): string {
  return (this.request.state.exchange.nonce ??= randomBytes(18).toString('base64url'));
}
