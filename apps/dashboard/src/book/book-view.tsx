import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Choice } from '../parts/choice.js';
import { CopyButton } from '../parts/copy-button.js';
import { Panel } from '../parts/panel.js';
import { Term } from '../parts/term.js';
import { isOutdated } from '../state/condition.js';
import { conditionOn, type DeskProps } from '../state/desk.js';
import { NO_HOLDINGS } from '../state/holdings.js';
import { classes } from '../text/format.js';
import { momentLabel } from '../text/time.js';
import { HedgePanel } from './hedge-panel.js';
import { ImportForm } from './import-form.js';
import { LeftOutPanel } from './left-out-panel.js';
import { bookCsv, rowsOf } from './rows.js';
import { ProfitPanel, ShockPanel, Totals } from './summary-panels.js';
import { UnderlyingPanel } from './underlying-panel.js';
import type { Import } from './use-import.js';

export function BookView({ desk, onRead }: DeskProps & { readonly onRead: Import['read'] }): JSX.Element {
  const { book, info, settings, adjust } = desk;
  const { holdings, clock, lastChange } = book;
  const [importing, setImporting] = useState(false);
  useEffect(() => setImporting(false), [book.notice]);

  const risk = book.risk?.underlyings.length ? book.risk : undefined;
  const rows = rowsOf(holdings, book.risk);
  const empty = rows.length + holdings.leftOut.length === 0;
  const outdated = risk?.underlyings.some((underlying) => isOutdated(conditionOn(desk, underlying)));
  const actions = (
    <>
      {!empty && (
        <div class="setting">
          <Term name="Basis" />
          <Choice
            label="Basis"
            names={{ fair: 'Fair', model: 'Model', market: 'Market' }}
            chosen={settings.basis}
            onChoose={(basis) => adjust({ basis })}
          />
        </div>
      )}
      <button disabled={!lastChange} title={lastChange} onClick={book.undo}>
        Undo
      </button>
      {!empty && (
        <>
          <button aria-expanded={importing} onClick={() => setImporting(!importing)}>
            Import
          </button>
          <CopyButton name="positions" csv={() => bookCsv(holdings, book.risk)} />
          <button onClick={() => book.replace('Cleared the book', NO_HOLDINGS)}>Clear</button>
        </>
      )}
    </>
  );

  return (
    <div class={classes('view book-view', { 'partly-outdated': outdated })} aria-busy={book.pending}>
      <Panel
        area="totals"
        label="Book"
        note={!empty && holdings.heldAt && `As held ${momentLabel(holdings.heldAt, info.zone)}`}
        actions={actions}
      >
        {book.refusal && <p role="alert">{book.refusal}</p>}
        {(importing || empty) && <ImportForm onRead={onRead} />}
        {risk && <Totals risk={risk} />}
        {!book.risk && book.pending && <p class="empty">Pricing the book…</p>}
      </Panel>
      {risk && (
        <>
          <HedgePanel desk={desk} risk={risk} />
          <ProfitPanel attribution={risk.attribution} today={clock?.today} />
          <ShockPanel portfolio={risk.portfolio} />
        </>
      )}
      {risk?.underlyings.map((underlying) => (
        <UnderlyingPanel
          key={underlying.symbol}
          desk={desk}
          underlying={underlying}
          rows={rows.filter((row) => row.underlying === underlying)}
        />
      ))}
      <LeftOutPanel
        book={book}
        rows={rows.filter(({ underlying, reason }) => !underlying && (reason ?? !book.pending))}
      />
    </div>
  );
}
