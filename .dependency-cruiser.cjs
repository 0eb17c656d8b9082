/** What each folder of `src/` may import, beside itself. */
const layers = {
  'libvirt-rpc': [],
  model: [],
  fleet: ['model'],
  // Downloads open their TCP connections as the transports do.
  images: ['model', 'libvirt-rpc/transports'],
  plan: ['model'],
  host: ['model', 'libvirt-rpc'],
  execute: ['model', 'host'],
  operations: ['libvirt-rpc', 'model', 'fleet', 'images', 'plan', 'host', 'execute'],
  sandbox: ['model'],
  cli: ['operations', 'model', 'fleet', 'sandbox'],
  // It shares the first program's terminal, prompts and progress.
  qq2clone: ['operations', 'model', 'fleet', 'sandbox', 'cli'],
  'index.ts': ['operations', 'model', 'fleet'],
};

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([folder, allowed]) => ({
      name: `${folder}-imports`,
      severity: 'error',
      from: { path: `^src/${folder}(/|$)` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    {
      name: 'every-folder-is-a-layer',
      severity: 'error',
      from: { path: '^src/', pathNot: `^src/(${Object.keys(layers).join('|')})(/|$)` },
      to: {},
    },
    {
      name: 'no-io-in-model-or-plan',
      severity: 'error',
      from: { path: '^src/(model|plan)/' },
      to: { pathNot: '^src/|^(node:)?(crypto|path|path/posix|util)$|/@rgrove/parse-xml/' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
