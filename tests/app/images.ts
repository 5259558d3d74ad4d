const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mPMWPv/PwAGNwMVhqjVxgAAAABJRU5ErkJggg==';

export const png = Buffer.from(PIXEL, 'base64');
