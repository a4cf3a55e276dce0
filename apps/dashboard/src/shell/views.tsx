import type { JSX } from 'preact';
import { BookView } from '../book/book-view.js';
import { ImportPreview } from '../book/import-preview.js';
import { NoticeBar } from '../book/notice-bar.js';
import { useBandNotifications } from '../book/trades-due.js';
import { useImport } from '../book/use-import.js';
import { ChainView } from '../chain/chain-view.js';
import { IdeasView } from '../ideas/ideas-view.js';
import { ModelView } from '../model/model-view.js';
import { RecordView } from '../record/record-view.js';
import type { DeskProps } from '../state/desk.js';

/** The open view, and what looks after the book in all of them. */
export function Views({ desk }: DeskProps): JSX.Element {
  const { view } = desk.selection;
  const { reading, read, dismiss } = useImport(desk.client);
  useBandNotifications(desk);
  return (
    <>
      <main>
        {view === 'chain' && <ChainView desk={desk} />}
        {view === 'ideas' && <IdeasView desk={desk} />}
        {view === 'book' && <BookView desk={desk} onRead={read} />}
        {view === 'record' && <RecordView desk={desk} />}
        {view === 'model' && <ModelView desk={desk} />}
      </main>
      {reading && <ImportPreview desk={desk} reading={reading} onClose={dismiss} />}
      <NoticeBar book={desk.book} />
    </>
  );
}
