/** What a line of text says of the rows below it, or of the file. */
export const HEADINGS = {
  history:
    /^((account|recent|open|working|filled|cancell?ed|pending|today'?s|stock|options?) )*(trades?|orders?|transactions?|activity|executions|fills|transfers|dividend (accruals|history)|watch ?list|closed positions|realized.*|profits and losses)( (history|log|details?))?( 20\d\d| \d+[/-][\d/-]+)?:?$/i,
  /** Rows under it may have no sign of their own. */
  short: /^(shorts?|(short|written|sold) (\w+ )?(positions?|options|stocks?|equities|calls|puts)):?$/i,
  unpriced: /^(futures( options)?|forex|mutual funds|bonds|fixed income|core account)$/i,
  cash: /^cash balances?$/i,
  plain: /^((long|open) )*(longs?|positions|holdings|portfolio|stocks|equities|options)$/i,
  dated: /\b(?:as of|as at|generated (?:at|on)|downloaded(?: on)?)(?: date)?[:,]* (.{6,50}?)\.?$/i,
};

export const isHeading = (text: string): boolean =>
  text.length < 300 && Object.values(HEADINGS).some((heading) => heading.test(text));

/** Whether the keys that a JSON record stands under say that it is no position. */
export const isHistoryList = (keys: string): boolean =>
  /\b(orders?|trades|transactions?|executions?|fills|transfers|activit\w+|history|closed|watchlists?)\b/i.test(
    keys.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' '),
  );
