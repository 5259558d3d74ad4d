import type { Closure } from '../controllers/action.js';
import { isAddress, isLocalPath } from '../controllers/redirects.js';
import { PlinthError } from '../plinth-error.js';
import { UrlGenerator } from '../urls/url-generator.js';

/** The handler behind `r.redirect(from, to)`. */
export function redirectHandler(to: string, status: number, place: string): Closure {
  if (isAddress(to)) assertFixedAddress(to, place);
  return (request, context) => {
    const query = request.getQueryString();
    const target = isAddress(to) ? to : context.container.resolve(UrlGenerator).linkTo(to, request.params);
    const location = query
      ? target.replace(/(?=#)|$/, () => (target.includes('?') ? '&' : '?') + query)
      : target;
    return URL.canParse(location)
      ? context.redirectAway(location, status)
      : context.redirect(location, status);
  };
}

function assertFixedAddress(to: string, place: string): void {
  const invalid = (fix: string): PlinthError =>
    new PlinthError('E_INVALID_REDIRECT', `The redirect at ${place} cannot lead to "${to}". ${fix}`);
  if (/[{}]|\/:\w/.test(to))
    throw invalid('Name that route and give its name, so that its placeholders are filled.');
  if (!isLocalPath(to) && !URL.canParse(to)) throw invalid('Give a path, a full URL or the name of a route.');
}
