import type { Closure } from '../controllers/action.js';
import { isAddress } from '../controllers/redirects.js';

/** The handler behind `r.redirect(from, to)`. */
export function redirectHandler(to: string, status: number): Closure {
  return (request, context) => {
    const query = request.getQueryString();
    const target = isAddress(to) ? to : context.urlFor(to, request.params);
    const location = query
      ? target.replace(/(?=#)|$/, () => (target.includes('?') ? '&' : '?') + query)
      : target;
    return URL.canParse(location)
      ? context.redirectAway(location, status)
      : context.redirect(location, status);
  };
}
