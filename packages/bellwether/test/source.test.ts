import { readFileSync, readdirSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** Every node of every source file of the projects in a folder. */
function nodesIn(top) {
  const nodes = [];
  const visit = (node) => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  for (const src of readdirSync(top).map((name) => `${top}/${name}/src`)) {
    for (const file of readdirSync(src, { recursive: true }).filter((each) =>
      /(?<!\.generated)\.tsx?$/.test(each),
    )) {
      const path = `${src}/${file}`;
      visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true));
    }
  }
  return nodes;
}

const [inPackages, inApps] = ['packages', 'apps'].map(nodesIn);
const fileOf = (node) => node.getSourceFile().fileName;

/** The strings that an expression can be: itself, either side of a choice, or any in a table of its file. */
function literalsOf(node) {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(literalsOf);
  if (ts.isElementAccessExpression(node)) {
    const table = node
      .getSourceFile()
      .statements.flatMap((each) => each.declarationList?.declarations ?? [])
      .find(({ name }) => name.getText() === node.expression.getText())?.initializer;
    return ((table?.expression ?? table)?.properties ?? []).flatMap(({ initializer }) =>
      literalsOf(initializer),
    );
  }
  return ts.isStringLiteralLike(node) ? [node] : [];
}

test('every diagnostic code is in the manual', () => {
  // The command line's own diagnostics are printed without their codes.
  const nodes = [...inPackages, ...inApps.filter((node) => !fileOf(node).startsWith('apps/cli/'))];
  // Whatever takes a `code: string` first makes a diagnostic: `note`, `warning`, and their wrappers.
  const makers = new Set(
    nodes
      .filter((node) => ts.isFunctionLike(node) && node.parameters[0]?.getText() === 'code: string')
      .map((node) => (node.name ?? node.parent.name)?.getText()),
  );
  const codes = nodes
    .filter((node) => ts.isCallExpression(node) && node.arguments.length > 1)
    .filter(({ expression }) => makers.has((expression.name ?? expression).getText()))
    .flatMap((call) => literalsOf(call.arguments[0]));
  expect(codes.map(({ text }) => text)).toEqual(expect.arrayContaining(['split-ahead', 'outside-hours']));

  const manual = readFileSync('docs/diagnostics.md', 'utf8');
  const unlisted = codes.filter(({ text }) => !manual.includes(`\`${text}\``));
  expect([...new Set(unlisted.map((code) => `${code.text} in ${fileOf(code)}`))]).toEqual([]);
});

test("no library's text names a command-line flag", () => {
  // The flags of other programs follow an equals sign, as in NODE_OPTIONS.
  const naming = inPackages
    .filter((node) => ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))
    .filter((node) => /(?<![\w=-])--[a-z]/.test(node.text) && !fileOf(node).includes('/browser/'));
  expect(naming.map((node) => `${fileOf(node)}: ${node.text}`)).toEqual([]);
});
