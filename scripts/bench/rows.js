// The lines of the benchmark's table.
const beside = (work, qq2, other, seconds) => ({ work, qq2, against: `${other}: ${seconds.toFixed(2)} s` });
export const asFast = (work, qq2, other, seconds, atLeast) => ({
  ...beside(work, qq2, other, seconds),
  value: seconds / qq2,
  unit: '× as fast',
  atLeast,
});
export const asLong = (work, qq2, other, seconds, atMost) => ({
  ...beside(work, qq2, other, seconds),
  value: qq2 / seconds,
  unit: '× as long',
  atMost,
});
export const memory = (work, qq2, value) => ({
  work: `${work}: peak memory`,
  qq2,
  value,
  unit: 'MB',
  atMost: 200,
});
