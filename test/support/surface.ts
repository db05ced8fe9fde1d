/** All that a program can depend on, as a flat list of names. `root` is a built checkout. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';

/** Exports, with the members of each, as the type checker sees them. */
function exported(root) {
  const entries = { llrcv: join(root, 'layers/library.ts'), 'llrcv/cdk': join(root, 'infra/index.ts') };
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const options = {
    ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
    lib: ['lib.es2023.d.ts'],
    types: [],
  };
  // The types of other packages are no part of the list, and reading CDK's takes seconds.
  const host = { ...ts.createCompilerHost(options), directoryExists: (path) => !path.endsWith('node_modules') };
  const program = ts.createProgram(Object.values(entries), options, host);
  const checker = program.getTypeChecker();
  const isOwnAndPublic = ({ declarations: [first] = [] }) =>
    first &&
    !first.getSourceFile().fileName.includes('node_modules') &&
    !(ts.getCombinedModifierFlags(first) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return Object.entries(entries).flatMap(([entry, path]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))).flatMap((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const members = checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol)).filter(isOwnAndPublic);
      const kind = symbol.flags & ts.SymbolFlags.Value ? 'export' : 'type';
      return [`${kind} ${entry} ${alias.name}`, ...members.map(({ name }) => `member ${alias.name}.${name}`)];
    }),
  );
}

function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((each) => fieldsOf(each, path));
  if (value === null || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([name, each]) => [`${path}.${name}`, ...fieldsOf(each, `${path}.${name}`)]);
}

const asProcess =
  (root) =>
  (...args) =>
    execFileSync(process.execPath, [join(root, 'bin/llrcv.js'), ...args], {
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    });

async function commandLine(run) {
  const folder = mkdtempSync(join(tmpdir(), 'llrcv-surface-'));
  const commands = [...(await run('--help')).split('Commands:')[1].matchAll(/^ {2}([a-z]+) /gm)].map(
    ([, name]) => name,
  );
  const flags = [];
  for (const name of commands.filter((each) => !['help', 'llrcv'].includes(each)))
    for (const [, flag] of (await run(name, '--help')).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm))
      flags.push(`flag ${name} ${flag}`);

  const [ranges, out] = [join(folder, 'ranges'), join(folder, 'calibration.json')];
  await run('simulate', '--out', ranges, '--points', '100');
  const calls = [
    ['solve', ranges],
    ['residuals', ranges],
    ['calibrate', ranges, '--out', out],
    ['passes', ranges],
    ['opportunities', '--from', '2025-03-06', '--to', '2025-03-07'],
  ].filter(([name]) => commands.includes(name));
  const outputs = [];
  for (const [name, ...args] of calls) {
    outputs.push(...fieldsOf(JSON.parse(await run(name, ...args, '--format', 'json')), `json ${name}`));
    const [header] = (await run(name, ...args, '--format', 'csv')).split(/\r?\n/, 1);
    outputs.push(...header.split(',').map((column, i) => `csv ${name} ${i} ${column}`));
  }
  const calibration = Object.keys(JSON.parse(readFileSync(out, 'utf8'))).map((name) => `calibration ${name}`);
  rmSync(folder, { recursive: true });
  return [...flags, ...outputs, ...calibration];
}

async function api(root) {
  const { ROUTES } = await import(join(root, 'functions/api/routes.ts'));
  const { openApiDocument } = await import(join(root, 'functions/api/openapi.ts'));
  const { paths, components } = openApiDocument(ROUTES);
  const resolved = (schema) => (schema?.$ref ? components.schemas[schema.$ref.split('/').at(-1)] : (schema ?? {}));
  const fields = (given, path) => {
    const { properties = {}, items, anyOf = [], enum: values = [] } = resolved(given);
    return [
      ...values.map((value) => `${path} = ${value}`),
      ...[...anyOf, ...(items ? [items] : [])].flatMap((each) => fields(each, path)),
      ...Object.entries(properties).flatMap(([name, each]) => [`${path}.${name}`, ...fields(each, `${path}.${name}`)]),
    ];
  };
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses }]) => {
      const route = `${method.toUpperCase()} ${path}`;
      const [, answer] = Object.entries(responses).find(([status]) => status.startsWith('2'));
      return [
        route,
        ...parameters.flatMap(({ name, schema }) => [`${route} ?${name}`, ...fields(schema, `${route} ?${name}`)]),
        ...fields(requestBody?.content['application/json']?.schema, `${route} body`),
        ...fields(answer.content?.['application/json']?.schema, `${route} answer`),
      ];
    }),
  );
}

/** `run` gives the output of a command. */
export async function surfaceOf(root, run = asProcess(root)) {
  return [...new Set([...exported(root), ...(await commandLine(run)), ...(await api(root))])].sort();
}
