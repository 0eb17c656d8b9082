import { StreamEnds } from '../../src/libvirt-rpc/stream-ends.js';

test('a stream is ended only while no call is in flight, and calls wait for the answer', () => {
  let inFlight = 1;
  const sent = [];
  const ends = new StreamEnds(() => inFlight);
  ends.onClear = () => sent.push('clear');

  ends.end(7, () => sent.push('end'));
  ends.call(() => sent.push('renewal'));
  expect([sent, ends.busy]).toEqual([['renewal'], true]);

  inFlight = 0;
  ends.advance();
  ends.call(() => sent.push('call'));
  expect(sent).toEqual(['renewal', 'end']);

  ends.answered(7);
  expect([sent, ends.busy]).toEqual([['renewal', 'end', 'call', 'clear'], false]);
});
