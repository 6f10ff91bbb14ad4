// What search.js uses of the other scripts on Sphinx's search page.

/** From search.py. A title is HTML, as Sphinx expects of a result. */
declare const NUMBERED: [page: string, anchor: string, label: string, title: string][];

declare const Search: {
  query: (text: string) => void;
  status: Element;
  /** Each result is a page, a title, an anchor, a description, a score and a file. */
  performTermsSearch: (wanted: Set<string>, excluded: Set<string>) => unknown[][];
  makeSearchSummary: (html: string, stems: Set<string>, anchor: string) => Element;
};
declare const Scorer: { score?: (result: [string, string, string, unknown, number, string]) => number };
declare let splitQuery: (query: string) => string[];
declare const DOCUMENTATION_OPTIONS: { SHOW_SEARCH_SUMMARY: boolean };
declare const MathJax: {
  startup: { promise: Promise<void> };
  typesetPromise: (elements: Element[]) => Promise<void>;
};
