/** An element's content: its text alone, or its `@attributes`, its children by name and any `#text`. */
export type XmlValue = string | XmlObject;
export interface XmlObject {
  [name: string]: XmlValue | XmlValue[] | undefined;
}

/** Gathers one element into a plain value while a parser walks through it. */
export class XmlElement {
  text = '';
  #members: XmlObject | undefined;
  #hasChildren = false;

  constructor(attributes: Record<string, string>) {
    for (const name in attributes) (this.#members ??= {})[`@${name}`] = attributes[name];
  }

  add(name: string, child: XmlValue): void {
    if (name === '__proto__') return;
    this.#hasChildren = true;
    const members = (this.#members ??= {});
    const earlier = Object.hasOwn(members, name) ? members[name] : undefined;
    if (Array.isArray(earlier)) earlier.push(child);
    else members[name] = earlier === undefined ? child : [earlier, child];
  }

  toValue(): XmlValue {
    if (!this.#members) return this.text;
    // Between child elements, white space is only indentation.
    const text = this.#hasChildren ? this.text.trim() : this.text;
    if (text !== '') this.#members['#text'] = text;
    return this.#members;
  }
}
