export type { FileResponseOptions } from './file-response.js';
export { provideStorage, type StorageOptions } from './provide-storage.js';
export { resizeImage, type ImageOptions, type ResizedImage } from './resize-image.js';
export { Storage, type KeptUpload, type UploadOptions } from './storage.js';
export type { ByteRange, FileInfo } from './store.js';
