// A host loses power while a clone moves to it, or away from it.
import { describeAsRoot } from '../support/daemons.js';
import { powerTrial, startPowerRig, testPowerCuts } from './power-trial.js';

describeAsRoot('a power cut', () => {
  let rig;
  beforeAll(async () => (rig = await startPowerRig()));
  afterAll(() => rig.stop());

  testPowerCuts({ moves: true }, () => rig);

  test('on the host that a clone has just left does not bring the old copy back to life', () =>
    powerTrial(rig, 'move away', { at: (write) => write === 'domainDestroy', journal: false }));
});
