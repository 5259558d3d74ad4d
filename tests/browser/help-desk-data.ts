const TROUBLES = [
  ['Printer on the third floor jams on duplex jobs', 'hardware'],
  ['VPN drops every ten minutes', 'network, urgent'],
  ['New laptop for the design team', 'hardware, purchase'],
  ['Überweisung an Müller & Söhne fehlgeschlagen', 'billing, urgent'],
  ['Cannot open shared calendars after the update', ''],
  ['Invoice 2030-0417 was charged twice', 'billing'],
  ['Meeting room display shows "no signal" with any USB-C cable, also after a restart', 'hardware, network'],
  ['=SUM(A1:A9) shows as text in the monthly report', ''],
];

export const TAGS = ['hardware', 'network', 'billing', 'purchase', 'urgent'];

/** 48 tickets and a bad row, as a German Excel saves them. No day is above 12, so the dates are ambiguous. */
export function ticketsFile() {
  const rows = Array.from({ length: 48 }, (_, n) => {
    const [subject, tags] = TROUBLES[n % TROUBLES.length]!;
    return [
      `"${subject!.replaceAll('"', '""')}"`,
      `"It began on Monday.\nWe have restarted everything, twice."`,
      ['Open', 'Pending', 'Closed'][n % 3],
      n % 4 === 1 ? '' : (n * 137.5 + 19.99).toLocaleString('de', { minimumFractionDigits: 2 }),
      n % 5 === 2 ? '' : `${(n % 12) + 1}/${((n + 3) % 12) + 1}/2030`,
      tags,
    ].join(';');
  });
  const lines = [
    'Tickets of the old system',
    '',
    'Summary;Body;Status;Cost;Due;Tags',
    'Lost;Text;Maybe;viel;;',
    ...rows,
  ];
  return csvFile('old tickets.csv', Buffer.from(lines.join('\r\n'), 'latin1'));
}

export function tagsFile(names: string[]) {
  return csvFile('tags.csv', Buffer.from(['Name', ...names].join('\n')));
}

function csvFile(name: string, buffer: Buffer) {
  return { name, mimeType: 'text/csv', buffer };
}
