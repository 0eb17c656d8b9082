/** What each folder of `src/` may import, beside itself. */
const layers = {
  'libvirt-rpc': [],
  model: [],
  fleet: ['model'],
  plan: ['model'],
  sandbox: ['model'],
  host: ['model', 'libvirt-rpc'],
  apply: ['model', 'libvirt-rpc', 'fleet', 'plan', 'host'],
};

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([folder, allowed]) => ({
      name: `${folder}-imports`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    {
      name: 'no-io-in-model-or-plan',
      severity: 'error',
      from: { path: '^src/(model|plan)/' },
      to: { pathNot: '^src/|^(node:)?(crypto|path|util)$' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
