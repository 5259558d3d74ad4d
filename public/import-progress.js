// Keeps a running import's progress up to date. At each event it takes that from a fresh copy of the page.
const shown = document.getElementById('progress');
const events = new EventSource(shown.dataset.events);
let isStale = false;
for (const name of ['message', 'live:reset']) events.addEventListener(name, () => (isStale = true));

while (shown.dataset.status === 'running') {
  await new Promise((resolve) => setTimeout(resolve, 500));
  // A browser gives up on a stream that is refused, as by a proxy during a deploy.
  if (isStale || events.readyState === EventSource.CLOSED) await refresh().catch(() => (isStale = true));
}
events.close();

async function refresh() {
  isStale = false;
  const html = await (await fetch(location.href)).text();
  const fresh = new DOMParser().parseFromString(html, 'text/html').getElementById('progress');
  shown.dataset.status = fresh.dataset.status;
  shown.replaceChildren(...fresh.childNodes);
}
