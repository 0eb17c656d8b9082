// The tests that need no daemon, root, build or system package.
import all from './jest.config.js';

export default {
  ...all,
  testMatch: [
    '**/test/{model,fleet,plan,execute,operations}/*.test.js',
    '**/test/{cli,host,images,rpc}/!(client|completion|download-process|image-header|iso9660|qcow2-writer|table).test.js',
  ],
};
