// Files past each limit, with the words that must refuse them, and large files that must still load.
const times = (count, make, glue = '') => Array.from({ length: count }, (_, at) => make(at)).join(glue);
const head = 'version: 1\nname: lab\n';
const web = `${head}templates:\n  web:\n    image: a.qcow2\n`;

export const oversized = {
  'a long file': [`${web}${'# padding\n'.repeat(110_000)}`, 'larger than the limit of 1 MiB'],
  'brackets in brackets': [`${web}x-a: ${'['.repeat(400_000)}`, 'deeper than the limit of 64'],
  'a bracket on each line': [`${web}x-a: ${'[\n '.repeat(20_000)}`, 'deeper than the limit of 64'],
  'lists in lists': [`${web}x-a:\n${'- '.repeat(400_000)}`, 'deeper than the limit of 64'],
  'keys in keys': [`${web}x-a: ${'a: '.repeat(30_000)}`, 'deeper than the limit of 64'],
  'growing indentation': [
    web + times(1300, (at) => `${' '.repeat(at)}x-a:\n`),
    'deeper than the limit of 64',
  ],
  'a long list': [`${web}x-a: [${'1,'.repeat(400_000)}]`, 'the limit of 150000 YAML tokens'],
  'aliases of aliases': [
    `${web}x-0: &a0 [a]\n${times(30, (at) => `x-${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]\n`)}`,
    'aliases expand',
  ],
  'many merges of a wide mapping': [
    `${web}x-a: &a {${times(8000, (at) => `k${at}: 1,`)}}\nx-b: [${'{<<: *a},'.repeat(2000)}]`,
    'aliases expand',
  ],
  'many aliases of a long text': [
    `${head}x-a: &a {image: ${'a'.repeat(500_000)}}\ntemplates: {${times(1000, (at) => `t${at}: *a,`)}}`,
    'aliases expand',
  ],
  'too many templates': [
    `${head}templates: {${times(5001, (at) => `t${at},`)}}`,
    'templates has more than the limit of 5000',
  ],
  'too many overrides': [
    `${web}    overrides: {${times(5001, (at) => `${at + 1},`)}}`,
    'overrides has more than the limit of 5000',
  ],
  'a wrong alias among many anchors': [
    `${web}x-a: [${times(4000, (at) => `&${'a'.repeat(58)}${at} 1,`)} *${'a'.repeat(64)}]`,
    'has no anchor',
  ],
  'too many clones in a template': [`${web}    count: 1000000000`, 'the limit is 100000'],
  'too many clones in all': [
    `${head}templates:\n${times(100, (at) => `  t${at}: {image: a, count: 99999}\n`)}`,
    'the limit is 100000',
  ],
  'many overrides of many clones': [
    `${web}    count: 100000\n    overrides:\n${times(500, (at) => `      all,^${at + 1}: {vcpus: 2}\n`)}`,
    'the limit is 250000',
  ],
};

export const large = {
  '100,000 clones': [
    `${web}    count: 100000\n    overrides: {all: {vcpus: 2}, 2-100000: {tpm: true}}`,
    100_000,
  ],
  '1,000 templates': [
    `${head}x-a: &a {memory: 1GiB, vcpus: 2, networks: [user]}\ntemplates:\n` +
      times(
        1000,
        (at) => `  t${at}:\n    <<: *a\n    image: a.qcow2 # note\n    count: 10\n    state: off\n`,
      ),
    10_000,
  ],
  'an override for each of 5,000 clones': [
    `${web}    count: 100000\n    overrides:\n${times(5000, (at) => `      ${at + 1}: { memory: ${at + 64}MiB }\n`)}`,
    100_000,
  ],
  'a set of 20,000 terms': [
    `${web}    count: 100000\n    overrides: {"${times(10_000, (at) => `${at + 1}-99999,^${at * 2 + 1}`, ',')}": {vcpus: 2}}`,
    100_000,
  ],
};

const domain = (inside) => `<domain type='qemu'><memory>65536</memory>${inside}</domain>`;

export const oversizedXml = {
  'a long file': [domain('<a/>'.repeat(300_000)), 'larger than the limit of 1 MiB'],
  'deep nesting': [domain(`${'<a>'.repeat(100)}${'</a>'.repeat(100)}`), 'deeper than the limit of 100'],
  'endless nesting': [domain('<a>'.repeat(300_000)), 'deeper than the limit of 100'],
  'entities of entities': [
    `<!DOCTYPE domain [<!ENTITY e0 "x">${times(30, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(9)}">`)}]>` +
      domain('&e30;'),
    'qq2 expands no entities',
  ],
  'an entity that names a file': [
    `<!DOCTYPE domain [<!ENTITY e SYSTEM "fleet.yaml">]>${domain('&e;')}`,
    'qq2 expands no entities',
  ],
  'a DOCTYPE that never ends': [`<!DOCTYPE domain [${'] '.repeat(400_000)}`, 'not well-formed'],
};
