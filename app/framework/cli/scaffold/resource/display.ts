import { inWords } from '../../../validation/name-words.js';
import { FIELD_TYPES, type FieldType } from '../field-types.js';
import type { Member, ResourceData } from './resource-data.js';

/** The markup that shows a field of `row`. */
export function display(field: Member, row: string, data: ResourceData): string {
  const value = `${row}.${field.member}`;
  const markup = markupFor(field, value, row, data);
  // Also a required reference is missing for a user who may not read its row.
  const mayLack = field.type !== 'many' && (field.optional || field.target);
  return mayLack ? `<% if (${value} !== null) { %>${markup}<% } %>` : markup;
}

function markupFor(field: Member, value: string, row: string, { many, texts, parent }: ResourceData): string {
  const { key, type, values, pageOf } = field;
  const labelled = (related: string): string =>
    pageOf
      ? `<a href="<%= urlFor(${pageOf(related)}) %>"><%= ${related}.label %></a>`
      : `<span><%= ${related}.label %></span>`;
  if (type === 'references') return labelled(value);
  if (type === 'many')
    return `<span class="chips"><% for (const each of ${value}) { %>${labelled('each')} <% } %></span>`;
  if (type === 'boolean')
    return `<%= ${value} ? t(${texts.key('common.yes')}) : t(${texts.key('common.no')}) %>`;
  if (type === 'email')
    return `<a href="mailto:<%= encodeURIComponent(${value}).replace('%40', '@') %>"><%= ${value} %></a>`;
  if (type === 'url') return `<a href="<%= ${value} %>" rel="nofollow ugc"><%= ${value} %></a>`;
  if (values) {
    const [first] = values.map((each) => texts.key(`.${key}.${each}`));
    const labels = `{ ${values.map((each) => `${/^[a-z]\w*$/i.test(each) ? each : `'${each}'`}: '${inWords(each)}'`).join(', ')} }`;
    const label = texts.isTranslated
      ? `t(\`${first!.slice(1, first!.lastIndexOf('.'))}.\${${value}}\`)`
      : `${labels}[${value}]`;
    return `<span class="badge" data-value="<%= ${value} %>"><%= ${label} %></span>`;
  }
  if (field.isFile) {
    const params = `{ ${parent ? `${parent.key}: ${row}.${parent.key}, ` : ''}id: ${row}.id, field: '${key}' }`;
    const url = `<%= urlFor('${many.kebab}.file', ${params}) %>`;
    return `<a href="${url}">${type === 'image' ? `<img class="upload" src="${url}" alt="<%= ${value}.name %>">` : `<%= ${value}.name %>`}</a>`;
  }
  const { shownBy = field.shownBy } = (FIELD_TYPES[type] as FieldType).translated ?? {};
  return `<%= ${shownBy?.(value) ?? value} %>${type === 'datetime' && !texts.isTranslated ? ' UTC' : ''}`;
}
