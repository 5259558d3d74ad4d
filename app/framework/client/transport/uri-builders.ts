import { Uri } from '../../http/message/uri.js';
import { encodeForm } from './form-fields.js';
import { expandTemplate } from './uri-template.js';

export type UriParameters = Readonly<Record<string, unknown>>;
export type UriBuilder = (uri: string, parameters: UriParameters) => Uri;

/** The ways to make an address from a call's `uri` and `uriParameters`. */
export const uriBuilders: Readonly<Record<'raw' | 'template', UriBuilder>> = Object.freeze({
  /** The address as it is, with the parameters added to its query. */
  raw(address: string, parameters: UriParameters): Uri {
    const uri = new Uri(address);
    return uri.withQuery([uri.getQuery(), encodeForm(parameters)].filter(Boolean).join('&'));
  },

  /** An RFC 6570 template, such as `/users/{id}/posts{?page,tags*}`. */
  template: expandTemplate,
});
