import { duplicatesAmong } from '../../src/operations/status.js';

const on = (network, address) => ({ network, address, isolated: network === 'user' });

test('an address is a duplicate only between two guests of one network that is not user-mode', () => {
  const guests = [
    [on('lan', '10.0.0.2'), on('user', '10.0.2.15')],
    [on('lan', '10.0.0.2'), on('user', '10.0.2.15')],
    [on('other', '10.0.0.2')],
    [on('lan', '10.0.0.3'), on('lan', '10.0.0.3')],
  ];
  expect(duplicatesAmong(guests)).toEqual([['10.0.0.2'], ['10.0.0.2'], [], []]);
});
