/** Reports progress on stderr: in place on a terminal, and otherwise a line for each quarter. */
export function showProgress(what: string): (done: number, total: number) => void {
  let shownQuarter = -1;
  return (done, total) => {
    const text = `${done} of ${total} ${what}`;
    const quarter = Math.floor((4 * done) / total);
    if (process.stderr.isTTY) process.stderr.write(`\r${text}${done === total ? '\n' : ''}`);
    else if (quarter > shownQuarter) process.stderr.write(`${text}\n`);
    shownQuarter = quarter;
  };
}
