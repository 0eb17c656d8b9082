// Turns the protocol table into typed procedures and codecs.
import { Project, Scope, VariableDeclarationKind } from 'ts-morph';
import * as admin from './admin-table.js';
import * as remote from './protocol-table.js';

const { flags } = remote;
const structs = { ...remote.structs, ...admin.structs };

const primitives = {
  int: 'number',
  uint: 'number',
  hyper: 'number',
  uhyper: 'number',
  bool: 'boolean',
  string: 'string',
  uuid: 'string',
  opaque: 'Uint8Array',
  params: 'TypedParams',
};

const versionNumber = (version) => version.split('.').reduce((sum, part) => sum * 1000 + +part, 0);

const fields = (list) =>
  list
    .split(', ')
    .filter(Boolean)
    .map((field) => {
      const [name, mark, value] = field.split(/(: | = )/);
      return mark === ' = ' ? { name, constant: value } : { name, type: value };
    });

function typeOf(type) {
  if (type.endsWith('?')) return `${typeOf(type.slice(0, -1))} | undefined`;
  if (type.endsWith('[]')) return `readonly ${typeOf(type.slice(0, -2))}[]`;
  if (type in flags) return `Flags<typeof ${type}Flags>`;
  return primitives[type] ?? `${type}Ref`;
}

function write(type, value) {
  if (type.endsWith('?')) return `w.optional(${value}, (v) => ${write(type.slice(0, -1), 'v')})`;
  if (type.endsWith('[]')) return `w.array(${value}, (v) => ${write(type.slice(0, -2), 'v')})`;
  if (type in flags) return `w.uint(flagBits(${type}Flags, ${value}, this.caller.version))`;
  return type in primitives ? `w.${type}(${value})` : `write${type}(w, ${value})`;
}

function read(type) {
  if (type.endsWith('?')) return `r.optional(() => ${read(type.slice(0, -1))})`;
  if (type.endsWith('[]')) return `r.array(() => ${read(type.slice(0, -2))})`;
  return type in primitives ? `r.${type}()` : `read${type}(r)`;
}

const shape = (list) => `{ ${list.map((f) => `readonly ${f.name}: ${typeOf(f.type)}`).join('; ')} }`;
const record = (list) => `{ ${list.map((f) => `${f.name}: ${read(f.type)}`).join(', ')} }`;

/** A lone result is returned bare. Dropped results need reading only when they come first. */
function results(list) {
  const kept = list.filter((f) => f.name !== '_');
  if (kept.length === 0) return { type: 'void', decode: '() => undefined' };
  const value = kept.length === 1 ? read(kept[0].type) : record(kept);
  const skip = list[0].name === '_' ? `${read(list[0].type)};` : '';
  return {
    type: kept.length === 1 ? typeOf(kept[0].type) : shape(kept),
    decode: skip ? `(r) => { ${skip} return ${value}; }` : `(r) => (${value})`,
  };
}

function method([name, [number, since, kind, argumentList, resultList]]) {
  const other = name in remote.qemuProcedures ? ", program: 'qemu'" : '';
  const all = fields(argumentList);
  const given = all.filter((f) => f.type);
  const { type, decode } = results(fields(resultList));
  const steps = all.map((f) => (f.type ? write(f.type, f.name) : `w.uint(${f.constant})`));
  const encode = all.length ? `(w) => { ${steps.join('; ')} }` : '() => undefined';
  const subject = given.find(
    (f) => structs[f.type]?.includes('name: ') || (f.name === 'name' && f.type === 'string'),
  );
  const object = subject ? `, object: ${subject.type === 'string' ? 'name' : `${subject.name}.name`}` : '';
  const call = `{ name: '${name}', number: ${number}, since: ${versionNumber(since)}, kind: '${kind}'${other}${object} }`;
  return {
    name,
    parameters: given.map((f, i) => ({
      name: f.name,
      type: typeOf(f.type),
      initializer: f.type in flags && i === given.length - 1 ? '[]' : undefined,
    })),
    returnType: kind === 'stream' ? 'Promise<Stream>' : `Promise<${type}>`,
    statements:
      kind === 'stream'
        ? `return this.caller.stream(${call}, ${encode});`
        : `return this.caller.call(${call}, ${encode}, ${decode});`,
  };
}

function constant(file, name, value, isExported = false) {
  file.addVariableStatement({
    isExported,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [{ name, initializer: `${JSON.stringify(value)} as const` }],
  });
}

function addCodecs(file, table) {
  const used = (call) => file.getFullText().includes(`${call}(`);
  // Last first, so that a struct's own use of an earlier one is seen.
  for (const [name, list] of Object.entries(table.structs).reverse()) {
    if (used(`read${name}`)) {
      file.addFunction({
        name: `read${name}`,
        parameters: [{ name: 'r', type: 'XdrReader' }],
        returnType: `${name}Ref`,
        statements: `return ${record(fields(list))};`,
      });
    }
    if (used(`write${name}`)) {
      file.addFunction({
        name: `write${name}`,
        parameters: [
          { name: 'w', type: 'XdrWriter' },
          { name: 'value', type: `${name}Ref` },
        ],
        returnType: 'void',
        statements: fields(list).map((f) => `${write(f.type, `value.${f.name}`)};`),
      });
    }
  }
}

const imports = {
  '../caller.js': ['type Caller', 'flagBits', 'type Flags'],
  '../stream.js': ['type Stream'],
  '../xdr.js': ['type TypedParams', 'type XdrReader', 'type XdrWriter'],
};

function program(project, name, table) {
  const file = project.createSourceFile(`${name}.ts`);
  for (const [struct, list] of Object.entries(table.structs)) {
    file.addInterface({
      isExported: true,
      name: `${struct}Ref`,
      properties: fields(list).map((f) => ({ isReadonly: true, name: f.name, type: typeOf(f.type) })),
    });
  }
  for (const [setName, [, set]] of Object.entries(table.flags ?? {})) {
    const entries = Object.entries(set).map(([flag, [bit, since]]) => [flag, [bit, versionNumber(since)]]);
    constant(file, `${setName}Flags`, Object.fromEntries(entries));
  }
  file.addClass({
    isExported: true,
    name,
    docs: [`libvirt's ${name.toLowerCase()} program, one method a procedure.`],
    ctors: [{ parameters: [{ name: 'caller', type: 'Caller', scope: Scope.Private, isReadonly: true }] }],
    methods: Object.entries({ ...table.procedures, ...table.qemuProcedures }).map(method),
  });
  addCodecs(file, table);

  const body = file.getFullText();
  const isUsed = (imported) => new RegExp(`\\b${imported.replace('type ', '')}\\b`).test(body);
  file.addImportDeclarations(
    Object.entries(imports)
      .map(([moduleSpecifier, names]) => ({ moduleSpecifier, namedImports: names.filter(isUsed) }))
      .filter(({ namedImports }) => namedImports.length > 0),
  );
  return file.getFullText();
}

export function protocolFiles() {
  const project = new Project({ useInMemoryFileSystem: true });
  const codes = project.createSourceFile('error-codes.ts');
  constant(codes, 'errorCodes', { ...remote.errors, ...admin.errors }, true);

  const generated = (name, table, text) => ({
    path: `src/libvirt-rpc/generated/${name}.ts`,
    from: `scripts/generate/${table}-table.js`,
    text,
  });
  return [
    generated('remote', 'protocol', program(project, 'Remote', remote)),
    generated('error-codes', 'protocol', codes.getFullText()),
    generated('admin', 'admin', program(project, 'Admin', admin)),
  ];
}
