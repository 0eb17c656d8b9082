import fc from 'fast-check';
import { isWipe } from '../../src/model/plan.js';
import { forAnyHosts, isWhole, nameOf } from './histories.js';
import { copy } from './model-host.js';

const isFree = (clone) => isWhole(clone) && clone.persistent && clone.tag.spare && !clone.tag.claim;
const isHeld = ({ tag }) => tag.claim && !tag.claim.ended;

/** Callers take some of a host's free clones. */
const claiming = (ended) => (host, pick) => {
  for (const clone of host.domains.filter((one) => one.tag && isFree(one)).slice(pick([0, 0, 1]))) {
    clone.tag.claim = {
      id: `${++host.world.serial}`,
      owner: 'ci',
      expires: '2030-01-01T00:00:00.000Z',
      ended,
    };
    host.setPower(clone, 'running');
  }
};

/** Most templates have `claims`, and callers come about as often as all other meddlers. */
const withClaims = {
  keys: fc.constantFrom({}, { claims: {} }, { claims: {} }, { claims: {} }),
  doings: Array.from({ length: 8 }, (_, index) => claiming(index % 2 === 0 || undefined)),
};

test('no fleet file changes a clone that is claimed', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    const held = () =>
      world
        .clones()
        .filter(isHeld)
        .map(({ host, ...clone }) => {
          const { name, power, machine, autostart, tag } = clone;
          const files = tag.volumes.map(({ path }) => host.volumes.get(path));
          return copy({ on: host.name, name, power, machine, autostart, claim: tag.claim, files });
        });
    const before = held();
    world.apply(fleet);
    expect(held()).toEqual(before);
  }, withClaims));

test('one apply frees the clones that it wipes, and leaves an ended claim only on one that is refused', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    const wiped = world.apply(fleet).flatMap((plan) => plan.changes.filter(isWipe).map(({ name }) => name));
    expect(world.clones().filter((one) => wiped.includes(one.name) && !isFree(one))).toEqual([]);
    const { changes, problems } = world.plan(fleet);
    expect(changes.map(({ id }) => id)).toEqual([]);
    const refused = problems.map(nameOf);
    const left = world.clones().flatMap(({ name, tag }) => (tag.claim?.ended ? name : []));
    expect(refused).toEqual(expect.arrayContaining(left));
  }, withClaims));

test('only a spare that nothing protects is wiped unasked, and only while its template has `claims`', () =>
  forAnyHosts((make, fleet) => {
    const world = make();
    const mayGo = world.clones().filter(({ tag: { template, number, spare, protect } }) => {
      const { claims, overrides, count } = fleet.templates[template] ?? {};
      return spare && claims && !protect && !(number === 1 && count > 0 && overrides?.[1]?.protect);
    });
    const wiped = world.plan(fleet).changes.filter(isWipe);
    expect(mayGo.map(({ name }) => name)).toEqual(expect.arrayContaining(wiped.map(({ name }) => name)));
  }, withClaims));
