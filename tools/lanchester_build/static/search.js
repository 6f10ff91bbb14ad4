// Adds to Sphinx's search: what is numbered comes first, an excerpt is a passage, and a result leads to it.
{
  // What is numbered

  const items = NUMBERED.map(([page, anchor, label, title]) => {
    const name = label.startsWith("(") ? `Equation ${label}` : label;
    const [kind, number] = name.toLowerCase().replace(/[()]/g, "").split(" ");
    const correction = NUMBERED.find((other) => other[2] === `(${number}′)` && kind === "equation");
    const warning = correction ? `, as printed, which is corrected to ${correction[2]}` : "";
    return { page, anchor, kind, number, title: `${name}${warning}${anchor ? ", in" : ":"} ${title}` };
  });
  items.sort((a, b) => Number(b.kind === "equation") - Number(a.kind === "equation"));

  /** How each kind may be typed. Theorems and lemmas share a count, so either word finds both. */
  const KINDS = [
    { typed: "eq|eqn|equ|equation|formula", finds: ["equation"] },
    { typed: "fig|figure|diagram", finds: ["figure"] },
    { typed: "th|thm|theorem|lem|lemma", finds: ["theorem", "lemma"] },
    { typed: "ch|chap|chapter", finds: ["chapter"] },
  ];
  const NUMBER = String.raw`(?:\b[a-z](?=\.\d)|\d+)(?:\s*\.\s*\d+)?′?`;
  const KIND = KINDS.map(({ typed }) => typed).join("|");
  const MENTION = new RegExp(
    String.raw`\b(${KIND})s?(?:\W|no\b|number\b)*(${NUMBER}(?:(?:[\s,&()]|and)+${NUMBER})*)` +
      String.raw`|(?<![\w)])\(\s*(\d\d?′?)\s*\)|^\W*(${NUMBER})\W*$`,
    "g",
  );

  /**
   * The items that a query names, best first, and the rest of it.
   * "Figure 8" names the paper's figure, and after it those of chapter 8. "(9)" also names (9′).
   * @param {string} query
   */
  const mentioned = (query) => {
    /** @type {typeof items} */
    const found = [];
    const rest = query.replace(MENTION, (whole, word, several, bracketed, bare) => {
      const typed = word ?? (bracketed && "equation");
      const kinds = KINDS.find((kind) => kind.typed.split("|").includes(typed))?.finds;
      const candidates = items.filter(({ kind }) => kinds?.includes(kind) ?? true);
      for (const digits of (several ?? bracketed ?? bare).match(new RegExp(NUMBER, "g"))) {
        const wanted = digits.replace(/\s/g, "");
        found.push(...candidates.filter(({ number }) => [wanted, `${wanted}′`].includes(number)));
        found.push(...candidates.filter(({ number }) => number.startsWith(`${wanted}.`)));
      }
      return bare ? whole : " "; // a bare number may also be a year, or a result
    });
    return { found, rest };
  };

  // The query

  const YEAR = /(?<![\w./])(?:1[5-9]|20)\d\d(?![./]?\w)/g;
  const NOT_INDEXED = "Formulas, single letters and numbers other than years are not indexed. Try the words near them.";

  /** @param {string} text */
  const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  /** @param {string} title as HTML, perhaps with its chapter's number */
  const letters = (title) => plain(title).replace(/<.*?>|&#?\w+;|\P{L}/gu, "");

  const { query, performTermsSearch } = Search;
  const split = splitQuery;
  splitQuery = (text) => split(text).filter((word) => word.length > 1); // or every "s" is highlighted
  Search.query = (text) => {
    const typed = text.replace(/(?<=\d)(?:['’´]|\s*prime\b)/g, "′").normalize("NFKC");
    const { found, rest } = mentioned(typed.toLowerCase().trim());
    Search.performTermsSearch = (wanted, excluded) => {
      for (const year of rest.match(YEAR) ?? []) wanted.add(year); // Sphinx drops every number
      return [
        ...found.map(({ page, title, anchor }, i) => [page, title, anchor && `#${anchor}`, null, 1e6 - i, ""]),
        ...performTermsSearch(wanted, excluded),
      ];
    };
    // Sphinx scores the headings that match, and then the pages. It lists two equal results once.
    /** @type {Map<string, [string, string]>} */
    const headings = new Map();
    Scorer.score = (result) => {
      const [page, title, anchor, , score, file] = result;
      if (title.includes(" > ")) headings.set(page, [anchor ? title : title.split(" > ")[0], anchor]);
      if (file && !anchor) [result[1], result[2]] = headings.get(page) ?? [title, anchor];
      return score + (letters(result[1]) === letters(rest) ? 1000 : 0);
    };
    if (!found.length && (/\d/.test(rest.replace(YEAR, "")) || !splitQuery(text).length)) {
      Search.status.before(Object.assign(document.createElement("p"), { textContent: NOT_INDEXED }));
    }
    query(rest);
  };

  // Excerpts

  const NOT_TEXT = "script, style, noscript, form, .headerlink, .label, .backrefs";
  const FORMULA = "\ufffc"; // stands for one while the text is cut
  const [BEFORE, LENGTH] = [80, 260];
  const WHOLE_WORDS = /(?<!\S)[^\s\ufffc]+(?: [^\s\ufffc]+){0,7}(?!\S)/g;

  /**
   * Make each line of code, or of printed output, an element.
   * @param {Element} block
   */
  const splitLines = (block) => {
    const lines = String(block.textContent).split("\n");
    const line = { className: "line", translate: false };
    block.replaceChildren(...lines.map((text) => Object.assign(document.createElement("code"), line, { textContent: text })));
  };

  /**
   * The first passage that has the most of the words. Prose comes before code.
   * @param {Element} place
   * @param {string[]} stems
   */
  const bestPassage = (place, stems) => {
    const passages = [...place.querySelectorAll("h1, h2, p"), ...place.querySelectorAll("code.line")];
    const counts = passages.map((p) => stems.filter((s) => plain(words(p)).includes(s)).length);
    return passages[counts.indexOf(Math.max(...counts))];
  };

  /**
   * Its runs of whole words, longest first.
   * @param {Element} passage
   */
  const runs = (passage) => {
    const text = passage.matches("p") ? words(passage).replace(/[ \n]+/g, " ") : words(passage);
    return [...(text.match(WHOLE_WORDS) ?? [])].sort((a, b) => b.length - a.length);
  };

  /**
   * A passage with no id is named by the first words, from it onwards, that do not occur earlier: a browser takes the
   * first match on the page. One that cannot go to words goes to the section.
   * @param {Element} passage
   */
  const fragment = (passage) => {
    const holder = passage.closest("[id]");
    if (passage.matches("h2") || !holder?.matches("section")) return `#${holder?.id}`;
    const above = passage.ownerDocument.createRange();
    above.setEndBefore(passage);
    /** @param {string} text */
    const loose = (text) => plain(text).replace(/[\s'"‘’“”]/g, "");
    const earlier = loose(String(above));
    const passages = [...holder.querySelectorAll("p, code.line")];
    const run = passages.slice(passages.indexOf(passage)).flatMap(runs).find((run) => !earlier.includes(loose(run)));
    return `#${holder.id}${run ? `:~:text=${encodeURIComponent(run).replaceAll("-", "%2D")}` : ""}`;
  };

  /** @type {(node: Node) => string} */
  const words = (node) => {
    if (!(node instanceof Element)) return node instanceof Text ? node.data : "";
    if (node.matches(".math")) return FORMULA;
    return node.matches("br") ? " " : [...node.childNodes].map(words).join("");
  };

  /**
   * A few lines, cut between words, with their formulas whole.
   * @param {Element} paragraph
   * @param {(text: string) => number} locate  gives the place to show
   */
  const excerpt = (paragraph, locate) => {
    const text = words(paragraph).replace(/\s+/g, " ").trim();
    const hit = text.length > LENGTH ? locate(text) : 0;
    const start = hit > BEFORE ? text.lastIndexOf(" ", hit - BEFORE) + 1 : 0;
    const end = `${text} `.indexOf(" ", Math.min(start + LENGTH, text.length));
    const skipped = text.slice(0, start).split(FORMULA).length - 1;
    const formulas = [...paragraph.querySelectorAll(".math")].slice(skipped);
    const isCut = end < text.length || paragraph.nextElementSibling?.matches("div.math");
    const shown = `${start ? "… " : ""}${text.slice(start, end)}${isCut ? " …" : ""}`;
    return shown.split(FORMULA).flatMap((piece, i) => (i ? [formulas[i - 1], piece] : [piece]));
  };

  Search.makeSearchSummary = (html, keywords, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll(NOT_TEXT).forEach((part) => part.remove());
    page.querySelectorAll("pre").forEach(splitLines);
    const place = page.getElementById(anchor.slice(1)) ?? page.querySelector("article.bd-article");
    const stems = [...keywords].map((stem) => plain(stem).replace(/i$/, "")); // "victori" is no word
    const summary = Object.assign(document.createElement("div"), { className: "context" });
    if (place?.matches("div.math")) {
      const lead = place.previousElementSibling; // which may say that it is as printed, and wrong
      summary.append(place);
      if (lead?.matches("p")) summary.prepend(...excerpt(lead, (text) => text.length));
    } else if (place) {
      const passage = bestPassage(place, stems);
      const paragraph = passage?.matches("p") ? passage : passage?.parentElement?.querySelector("p");
      if (passage && !anchor && !passage.matches("h1")) {
        const hash = fragment(passage); // before the excerpt takes its formulas away
        queueMicrotask(() => {
          const link = summary.parentElement?.querySelector("a"); // Sphinx has now put the two together
          if (link) link.hash = hash;
        });
      }
      /** @param {string} text */
      const firstHit = (text) => stems.map((s) => plain(text).indexOf(s)).find((at) => at >= 0) ?? 0;
      if (passage?.matches("code")) summary.append(passage.cloneNode(true));
      else if (paragraph) summary.append(...excerpt(paragraph, firstHit));
    }
    const { startup } = MathJax; // which takes one job at a time
    startup.promise = startup.promise.then(() => MathJax.typesetPromise([summary]));
    return summary;
  };

  // A browser lets no page on file:// read another.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
}
