const END = 0xff_ff_ff_fe;
const NONE = 0xff_ff_ff_ff;

/**
 * A compound file with these streams at its top, and `embedded` in a storage among them. The directory starts at
 * the sector `at` and runs backwards, so that a reader has to follow the allocation table.
 */
export function compoundFile(streams: string[], { embedded = 'Other', at = 10 } = {}) {
  const entries = [
    { name: 'Root Entry', type: 5, child: 1 },
    { name: 'ObjectPool', type: 1, child: 2, right: 3 },
    { name: embedded, type: 2 },
    ...['CompObj', ...streams].map((name, index) => ({
      name,
      type: 2,
      right: index < streams.length ? index + 4 : NONE,
    })),
  ];
  const bytes = Buffer.alloc(512 * (at + 2));
  const put = (sector: number, offset: number, value: number) =>
    bytes.writeUInt32LE(value, 512 * (sector + 1) + offset);
  bytes.write('d0cf11e0a1b11ae1', 'hex');
  bytes.writeUInt16LE(9, 30);
  put(-1, 48, at);
  // The table's one sector that matters is sector 0. Sector 1 lists it, if the header has no room.
  const place = Math.floor(at / 128);
  put(-1, 68, place < 109 ? END : 1);
  put(1, 508, END);
  if (place < 109) bytes.fill(0xff, 76, 512);
  else bytes.fill(0xff, 1024, 1024 + 508);
  put(place < 109 ? -1 : 1, place < 109 ? 76 + 4 * place : 4 * (place - 109), 0);
  put(0, 4 * (at % 128), at - 1);
  put(0, 4 * ((at - 1) % 128), END);
  for (const [id, { name, type, child = NONE, right = NONE }] of (entries as any[]).entries()) {
    const start = 512 * (at - Math.floor(id / 4) + 1) + 128 * (id % 4);
    bytes.write(name, start, 'utf16le');
    bytes[start + 66] = type;
    for (const [index, link] of [NONE, right, child].entries())
      bytes.writeUInt32LE(link, start + 68 + 4 * index);
  }
  return bytes;
}
