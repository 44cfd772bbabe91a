// Searches every report. The index is a script, loaded on first use, because a page from disk may not fetch.
"use strict";

/**
 * @typedef {{id: string, title: string, entries: [anchor: string, kind: string, title: string, text: string][]}} SearchReport
 * @typedef {{report: SearchReport, anchor: string, kind: string, title: string, text: string, inTitle: string, inAll: string}} SearchEntry
 */

class SiteSearch {
  static shown = 30;
  static greek = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(" ");

  /** Spells text as it is typed, so that "tau1" finds τ₁ and "henon" finds Hénon. @param {string} text */
  static fold(text) {
    return text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .replace(/[α-ω]/g, (letter) => SiteSearch.greek[letter.charCodeAt(0) - "α".charCodeAt(0)])
      .replace(/[−–]/g, "-")
      .replace(/’/g, "'");
  }

  /** @param {HTMLElement} element */
  constructor(element) {
    /** Leads to the top of the site. It is empty on a page that stands alone. */
    this.root = element.dataset.root ?? "";
    this.input = /** @type {HTMLInputElement} */ (element.querySelector("input"));
    this.panel = /** @type {HTMLElement} */ (element.querySelector("#search-results"));
    /** @type {Promise<SearchEntry[]> | undefined} */
    this.entries = undefined;
    for (const type of ["input", "focus"]) this.input.addEventListener(type, () => this.search());
    element.addEventListener("keydown", (event) => this.steer(event));
    document.addEventListener("click", (event) => {
      const clicked = /** @type {Element} */ (event.target);
      if (!element.contains(clicked) || clicked.closest("a")) this.panel.hidden = true;
    });
    element.addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget instanceof Node && !element.contains(relatedTarget)) this.panel.hidden = true;
    });
  }

  async load() {
    if (this.root) {
      const script = Object.assign(document.createElement("script"), { src: `${this.root}assets/search.js` });
      await new Promise((settle) => document.head.append(Object.assign(script, { onload: settle, onerror: settle })));
    }
    const reports = /** @type {{recountSearch?: SearchReport[]}} */ (window).recountSearch ?? [];
    return reports.flatMap((report) =>
      report.entries.map(([anchor, kind, title, text]) => {
        return { report, anchor, kind, title, text, inTitle: SiteSearch.fold(title), inAll: SiteSearch.fold(`${title} ${text} ${kind}`) };
      }),
    );
  }

  async search() {
    const entries = await (this.entries ??= this.load());
    const phrase = SiteSearch.fold(this.input.value).trim();
    const words = phrase.split(/\s+/);
    /** @param {SearchEntry} entry */
    const score = (entry) =>
      words.filter((word) => entry.inTitle.includes(word)).length / words.length +
      Number(entry.inAll.includes(phrase)) +
      (entry.kind === "report" || entry.kind === "finding" ? 0.6 : 0);
    const found = phrase ? entries.filter((entry) => words.every((word) => entry.inAll.includes(word))) : [];
    const best = found.sort((a, b) => score(b) - score(a)).slice(0, SiteSearch.shown);
    const [status, list] = this.panel.children;
    const count = found.length === 1 ? "1 result" : `${found.length || "No"} results`;
    status.textContent = found.length > best.length ? `The first ${best.length} of ${count}` : count;
    list.replaceChildren(...best.map((entry) => this.result(entry, words)));
    this.panel.hidden = phrase === "";
  }

  /**
   * @param {SearchEntry} entry
   * @param {string[]} words
   */
  result(entry, words) {
    /** @type {(tag: string, ...content: (Node | string)[]) => HTMLElement} */
    const make = (tag, ...content) => {
      const element = document.createElement(tag);
      element.append(...content);
      return element;
    };
    const tokens = entry.text.split(/(?<=\s)/);
    /** @param {string} token */
    const matches = (token) => words.some((word) => SiteSearch.fold(token).includes(word));
    const start = Math.max(tokens.findIndex(matches) - 8, 0);
    const excerpt = tokens.slice(start, start + 24).map((token) => (matches(token) ? make("mark", token) : token));
    const link = make(
      "a",
      make("b", entry.title),
      make("span", start > 0 ? "… " : "", ...excerpt, start + 24 < tokens.length ? "…" : ""),
      make("small", `${entry.kind} · ${entry.report.title}`),
    );
    link.setAttribute("href", `${this.root && `${this.root}${encodeURIComponent(entry.report.id)}/index.html`}#${entry.anchor}`);
    return make("li", link);
  }

  /** @param {KeyboardEvent} event */
  steer(event) {
    const stops = [this.input, ...this.panel.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === document.activeElement);
    if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else if (event.key === "Escape") {
      this.input.value = "";
      this.input.focus();
      this.panel.hidden = true;
    } else return;
    event.preventDefault();
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const element = document.querySelector(".search");
  if (element instanceof HTMLElement) new SiteSearch(element);
});
