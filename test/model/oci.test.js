import { formatReference, parseReference } from '../../src/model/oci.js';

const digest = `sha256:${'ab'.repeat(32)}`;

test.each([
  ['quay.io/containerdisks/fedora:42', 'quay.io/containerdisks/fedora:42'],
  ['docker://Quay.io/a/b', 'quay.io/a/b:latest'],
  ['localhost/a__b/c--d.e:V_1.x-y', 'localhost/a__b/c--d.e:V_1.x-y'],
  ['registry:5000/web', 'registry:5000/web:latest'],
  ['[::1]:5000/web:5000', '[::1]:5000/web:5000'],
  ['kubevirt/cirros', 'docker.io/kubevirt/cirros:latest'],
  ['debian:13', 'docker.io/library/debian:13'],
  ['registry-1.docker.io/a/b', 'docker.io/a/b:latest'],
  ['index.docker.io/debian', 'docker.io/library/debian:latest'],
  [`r.test:5000/web@${digest}`, `r.test:5000/web@${digest}`],
  [`r.test/web:1@${digest}`, `r.test/web:1@${digest}`],
])('%s means %s', (text, meaning) => {
  expect(formatReference(parseReference(text))).toBe(meaning);
});

test.each([
  ['https://r.test/web', /is a URL/],
  ['me:sesame@r.test/web', /^holds a login(?!.*sesame)/],
  ['r.test/Web', /repository/],
  ['r.test/a/../b', /repository/],
  ['r.test/', /repository/],
  ['r.test/web?x', /repository/],
  ['r.test:99999/web', /host name/],
  ['r.test/web:', /tag/],
  ['r.test/web:-1', /tag/],
  ['r.test/web:1\n', /tag/],
  ['r.test/web@sha256:ab', /digest/],
  [`r.test/web@${digest.toUpperCase()}`, /digest/],
])('%j is refused', (text, why) => {
  expect(parseReference(text)).toMatch(why);
});
