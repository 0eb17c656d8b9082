/** A task on the host `a`, with one step unless it is given others. */
export const task = (id, more = {}) => ({
  id,
  name: id,
  kind: 'clone',
  host: 'a',
  needs: [],
  steps: [{ op: 'start' }],
  ...more,
});

/** Lets every promise that can settle do so. */
export const settle = () => jest.advanceTimersByTimeAsync(0);
