import { groupBy } from '@bellwether/core-math';
import { NoRowsError } from '../tables/errors.js';
import { objectsAt } from '../tables/rows/nested-records.js';
import { type Row, cellAt } from '../tables/rows/row.js';
import { type DocumentDialect, type TableDialect, hasNames, withColumns } from './dialect.js';

const withoutFirst =
  (count: number) =>
  (row: Row): Row => ({ line: row.line, cells: row.cells.slice(count) });

const asOf = (row: Row | undefined, date: string): Row[] =>
  row ? [{ line: row.line, cells: [`As of ${date}`] }] : [];

function noPositions(what: string): NoRowsError {
  return new NoRowsError(
    `The file holds no positions: it is ${what} without Open Positions. Export it with that section.`,
  );
}

/** The sections that each list the whole book. A custom statement may have more than one. */
const BOOKS = [
  ['Open Positions'],
  ['Long Open Positions', 'Short Open Positions'],
  ['Open Position Summary'],
];

/** An activity statement or a PortfolioAnalyst report. Each row starts with its section, and Header, Data or Total. */
export const ibkrStatement: TableDialect = {
  matches: (head) => head.some((row) => /^header$/i.test(cellAt(row, 1)) && row.cells.length > 2),
  rewrite(rows) {
    const sections = groupBy(rows, ({ cells }) => cells[0].toLowerCase());
    const sectionOf = (name: string): Row[] => sections.get(name.toLowerCase()) ?? [];
    const names = BOOKS.find((book) => book.some((name) => sectionOf(name).length > 0));
    if (!names && rows.some((row) => cellAt(row, 2) === 'Summary')) {
      throw new NoRowsError(
        'The file is an Interactive Brokers statement in another language. Export it in English.',
      );
    }
    if (!names) throw noPositions('an Interactive Brokers statement');
    const period = sectionOf('Statement').find((row) => cellAt(row, 2) === 'Period');
    const lastDay = period?.cells.slice(3).filter(Boolean).join(', ').split(' - ').at(-1) ?? '';
    const tables = names.flatMap((name) => {
      const own = sectionOf(name).filter((row) => /^(header|data)$/i.test(cellAt(row, 1)));
      return own.length === 0 ? [] : [{ line: own[0].line, cells: [name] }, ...own.map(withoutFirst(2))];
    });
    return withColumns([...asOf(period, lastDay), ...tables], hasNames('date', 'financialinstrument'), {
      heldAt: (cell) =>
        cell('date')
          .replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, '$3-$1-$2')
          .replace('Total', ''),
      assetCategory: (cell) => cell('financialinstrument'),
    });
  },
};

/** A Flex query as CSV, whose sections lie between BOS and EOS, or start each row with HEADER or DATA and their code. */
export const ibkrFlexTable: TableDialect = {
  matches: (head) =>
    head.some((row) => /^(BOS|HEADER)$/.test(row.cells[0]) && /^[A-Z]{4}$/.test(cellAt(row, 1))),
  rewrite(rows) {
    let section = '';
    const own = rows.flatMap((row) => {
      const [mark, code] = row.cells;
      if (mark === 'HEADER' || mark === 'DATA') return code === 'POST' ? [withoutFirst(2)(row)] : [];
      if (!/^[BE]O[FAS]$/.test(mark)) return section === 'POST' ? [row] : [];
      section = mark === 'BOS' ? code : '';
      return [];
    });
    if (own.length === 0) throw noPositions('a Flex query');
    if (section === 'POST')
      throw new NoRowsError('The Flex query is cut short among its positions. Download it again.');
    const start = rows.find(({ cells }) => cells[0] === 'BOF');
    return [...asOf(start, start?.cells.at(5) ?? ''), ...own];
  },
};

/** A Flex query as XML. */
export const ibkrFlexDocument: DocumentDialect = (document) => {
  if (!('FlexQueryResponse' in document)) return undefined;
  const positions = objectsAt(document, 'FlexQueryResponse', 'FlexStatements', 'FlexStatement').flatMap(
    (statement) =>
      objectsAt(statement, 'OpenPositions', 'OpenPosition').map((position) => ({
        accountId: statement.accountId,
        reportDate: statement.toDate,
        ...position,
      })),
  );
  if (positions.length === 0) throw noPositions('a Flex query');
  return positions;
};
