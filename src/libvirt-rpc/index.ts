export { Client } from './client.js';
export { resolveUri } from './client-config.js';
export * from './errors.js';
export * from './generated/remote.js';
export { type Stream, streamChunkSize } from './stream.js';
export { parseUri, type Target } from './uri.js';
export { paramValue, type TypedParams } from './xdr.js';
