import { Lock } from '../../src/host/lock.js';
import { ConnectionLost, Remote } from '../../src/libvirt-rpc/index.js';

afterEach(() => jest.useRealTimers());

/** Returns the reason with which the host is closed when the lock's renewal fails with this error. */
async function closedBy(error) {
  jest.useFakeTimers();
  jest.spyOn(Remote.prototype, 'secretLookupByUsage').mockResolvedValue(undefined);
  jest.spyOn(Remote.prototype, 'secretDefineXML').mockResolvedValue({});
  jest.spyOn(Remote.prototype, 'secretGetXMLDesc').mockRejectedValue(error);
  const close = jest.fn();
  await Lock.take({ client: { first: { call() {} } }, close }, 'lab');
  await jest.advanceTimersByTimeAsync(1000);
  return close.mock.calls[0][0];
}

test('a renewal that meets a lost connection says so, and not that the lock was lost', async () => {
  const lost = new ConnectionLost('the daemon has gone');
  expect(await closedBy(lost)).toBe(lost);
  expect(await closedBy(new Error('refused'))).toMatchObject({
    exitCode: 20,
    message: expect.stringContaining('lock on lab was lost'),
  });
});
