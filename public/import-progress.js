// Keeps the progress of a running import up to date, from fresh copies of its page.
const shown = document.getElementById('progress');

while (shown.dataset.status === 'running') {
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const html = await fetch(location.href).then(
    (response) => response.text(),
    () => '',
  );
  const fresh = new DOMParser().parseFromString(html, 'text/html').getElementById('progress');
  if (!fresh) continue;
  shown.dataset.status = fresh.dataset.status;
  shown.replaceChildren(...fresh.childNodes);
}
