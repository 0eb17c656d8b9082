import { parseCopy } from '../../src/cli/commands/cp.js';

test.each([
  ['web:1:/tmp/x', undefined, 'web:1', '/tmp/x'],
  ['web:1-3,^2:/tmp', undefined, 'web:1-3,^2', '/tmp'],
  ['root@my-web:running:~/a', 'root', 'my-web:running', '~/a'],
  ['web:/tmp/a:b', undefined, 'web', '/tmp/a:b'],
  ['web:', undefined, 'web', ''],
  ['web:1:', undefined, 'web:1', ''],
  ['web:notes', undefined, 'web', 'notes'],
  ['web:1:2:x@y:\n', undefined, 'web:1', '2:x@y:\n'],
  ['me@corp@web:./1', 'me@corp', 'web', './1'],
])('%j is in clones', (text, user, target, path) => {
  const local = './a:b';
  expect(parseCopy(local, text)).toEqual({ direction: 'in', user, target, source: local, destination: path });
  expect(parseCopy(text, local)).toEqual({
    direction: 'out',
    user,
    target,
    source: path,
    destination: local,
  });
});

test.each([
  ['a', '/b:c', /neither path is in a clone/],
  ['web:1:a', 'web:2:a', /both paths are in clones/],
  ['a', 'root@web:1', /write root@web:1: for the home folder, or root@web:\.\/1 for a file/],
  ['a', 'web:runing:/tmp', /did you mean "running"/],
  ['web:1:a', '', /a path is empty/],
])('%j to %j is refused', (source, destination, message) => {
  expect(() => parseCopy(source, destination)).toThrow(
    expect.objectContaining({ exitCode: 12, message: expect.stringMatching(message) }),
  );
});
