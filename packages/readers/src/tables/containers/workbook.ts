import { buffer, text } from 'node:stream/consumers';
import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';
import { damaged } from '../errors.js';
import { FILE_LIMITS } from '../limits.js';
import type { Row } from '../rows/row.js';
import type { Archive } from './zip.js';

const REFERENCE = /\sr\s*=\s*["']([A-Z]*)([^"']*)/g;

export function isWorkbook({ files }: Archive): boolean {
  if (files.has('xl/workbook.bin') || files.has('content.xml')) {
    throw new InputError('The file is an .xlsb or .ods workbook. Save it as .xlsx or CSV.');
  }
  return files.has('xl/workbook.xml');
}

/** The library fills in every cell up to the furthest, so one cell in the far corner could take all memory. */
async function checkExtent({ size, files }: Archive): Promise<void> {
  const tooLarge = (limit: string): InputError =>
    new InputError(`The workbook is over the limit of ${limit}. Save the sheet as CSV.`);
  if (size > FILE_LIMITS.workbookBytes)
    throw tooLarge(`${FILE_LIMITS.workbookBytes / 2 ** 20} MiB, unpacked`);
  let cells = 0;
  for (const [name, bytes] of files) {
    const xml = name.endsWith('.xml') ? await text(bytes()) : '';
    let rows = 0;
    let columns = 1;
    for (const [, letters, digits] of xml.includes('sheetData') ? xml.matchAll(REFERENCE) : []) {
      let column = 0;
      for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
      [rows, columns] = [Math.max(rows, Number(digits)), Math.max(columns, column)];
    }
    cells += rows * columns;
    if (!(cells <= FILE_LIMITS.cells)) throw tooLarge(plural(FILE_LIMITS.cells, 'cell'));
  }
}

/** A sheet's times have no zone. A time of day alone comes as one on the first day of Excel's calendar. */
function cellOf(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (!(value instanceof Date)) return '';
  const time = new Date(Math.round(value.getTime() / 1000) * 1000);
  if (Number.isNaN(time.getTime())) return '#NUM!';
  return time
    .toISOString()
    .slice(time.getUTCFullYear() <= 1904 ? 11 : 0, 19)
    .replace('T', ' ');
}

/** A cell of type `d` holds its time as ISO 8601 text. */
const TIME_CELL =
  /(<(?:\w+:)?c\s[^<>]{0,200}\bt=["']d["'][^<>]{0,200}>(?:<f.{0,2000}?)?\s*<(?:\w+:)?v>)([\d:.T-]+)(?=<)/g;

/** The library reads those in the machine's zone unless they end in Z, so it is given a workbook in which they do. */
async function withTimesInUtc(bytes: Buffer, { files }: Archive): Promise<Uint8Array> {
  const parts: Record<string, Uint8Array> = {};
  let isChanged = false;
  for (const [name, chunks] of files) {
    parts[name] = await buffer(chunks());
    const xml = name.endsWith('.xml') ? new TextDecoder().decode(parts[name]) : '';
    const mended = xml.replace(TIME_CELL, (cell, start: string, time: string) => {
      if (!time.includes(':')) return cell;
      return `${start}${/^\d{4}-/.test(time) ? time : `1899-12-31T${time.replace('T', '')}`}Z`;
    });
    if (mended !== xml) [parts[name], isChanged] = [Buffer.from(mended), true];
  }
  return isChanged ? (await import('fflate')).zipSync(parts, { level: 0 }) : bytes;
}

/** The rows of each sheet that has any, by its name. Formulas give their saved values. */
export async function readSheets(bytes: Buffer, archive: Archive): Promise<Map<string, Row[]>> {
  await checkExtent(archive);
  const { default: readWorkbook } = await import('read-excel-file/universal');
  try {
    const sheets = new Map<string, Row[]>();
    const workbook = new Uint8Array(await withTimesInUtc(bytes, archive));
    for (const { sheet, data } of await readWorkbook(workbook.buffer)) {
      const rows = data.map((values, index) => ({ line: index + 1, cells: values.map(cellOf) }));
      const filled = rows.filter(({ cells }) => cells.some(Boolean));
      if (filled.length > 0) sheets.set(sheet, filled);
    }
    return sheets;
  } catch (error) {
    throw damaged('Excel workbook', error);
  }
}
