import { readFile, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

const REPORT = 'packages/research/src/report';

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [`${REPORT}/browser/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    target: ['chrome120', 'firefox120', 'safari17'],
    logLevel: 'warning',
  });
  return outputFiles[0].text;
}

/** Embeds the reports' script and style in a module, so that a report is one file. uPlot's licence goes with them. */
export async function embedReportAssets(): Promise<void> {
  const licence = await readFile('node_modules/uplot/LICENSE', 'utf8');
  const assets = {
    SCRIPT: `/* uPlot\n${licence}*/\n${await bundle('main.ts')}`,
    STYLE: await bundle('page.css'),
  };
  const lines = Object.entries(assets).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  await writeFile(`${REPORT}/assets.generated.ts`, lines.join(''));
}
