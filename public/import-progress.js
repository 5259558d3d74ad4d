/** Keeps a running import's progress up to date. At each event it takes that from a fresh copy of the page. */
class ImportProgress extends HTMLElement {
  #isStale = false;

  async connectedCallback() {
    if (this.dataset.status !== 'running') return;
    const events = new EventSource(this.dataset.events);
    for (const name of ['message', 'live:reset']) events.addEventListener(name, () => (this.#isStale = true));

    while (this.isConnected && this.dataset.status === 'running') {
      // A browser gives up on a stream that is refused, as by a proxy during a deploy.
      if (this.#isStale || events.readyState === EventSource.CLOSED)
        await this.#refresh().catch(() => (this.#isStale = true));
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
    events.close();
  }

  async #refresh() {
    this.#isStale = false;
    const response = await fetch(location.href);
    // It was removed in another tab, or the login has ended.
    if (response.status === 404 || response.redirected) {
      this.dataset.status = 'gone';
      return location.reload();
    }
    const html = await response.text();
    const fresh = new DOMParser().parseFromString(html, 'text/html').querySelector('import-progress');
    this.dataset.status = fresh.dataset.status;
    this.replaceChildren(...fresh.childNodes);
  }
}

customElements.define('import-progress', ImportProgress);
