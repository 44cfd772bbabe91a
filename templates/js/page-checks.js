// The verdict filter, the details of a check, and links that lead into what is folded or filtered out.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  /** @type {(selector: string, parent?: ParentNode) => HTMLElement[]} */
  const all = (selector, parent = document) => [.../** @type {NodeListOf<HTMLElement>} */ (parent.querySelectorAll(selector))];
  const buttons = all(".count");
  const checks = all(".notebook .check");
  const [status, reset] = all(".filter > *");
  const invitation = status?.textContent;
  let chosen = "";

  /** @param {string} verdict is empty for the whole report */
  function filter(verdict) {
    if (verdict === chosen) return;
    chosen = verdict;
    document.body.classList.toggle("filtering", verdict !== "");
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.filter === verdict));
    for (const check of checks) check.hidden = verdict !== "" && check.dataset.verdict !== verdict;
    for (const table of all(".checks")) table.hidden = all(".check", table).every((check) => check.hidden);
    status.textContent = verdict ? `Showing ${checks.filter((check) => !check.hidden).length} of ${checks.length} checks.` : invitation;
    reset.hidden = verdict === "";
  }

  /** @type {(check: Element, open?: boolean) => void} */
  const unfold = (check, open) => check.querySelector(".more")?.setAttribute("aria-expanded", String(check.classList.toggle("open", open)));

  /** Makes what an address names visible, and returns it. @param {string} hash */
  function reveal(hash) {
    let target = null;
    try {
      target = document.getElementById(decodeURIComponent(hash.slice(1)));
    } catch {
      // A malformed address names nothing.
    }
    if (!target) return null;
    if (target.matches(".cell") || target.getClientRects().length === 0) filter("");
    if (target.matches(".cell")) target.querySelector("details")?.setAttribute("open", "");
    if (target.matches(".check")) unfold(target, true);
    return target;
  }

  for (const button of buttons) {
    button.toggleAttribute("disabled", button.dataset.count === "0");
    button.addEventListener("click", () => filter(button.dataset.filter === chosen ? "" : (button.dataset.filter ?? "")));
  }
  reset?.addEventListener("click", () => filter(""));
  document.addEventListener("click", (event) => {
    const clicked = /** @type {Element} */ (event.target);
    const check = clicked.closest(".more")?.closest(".check");
    if (check) unfold(check);
    // Before the browser follows the link, and also if the address does not change.
    const link = clicked.closest("a");
    if (link?.hash && link.pathname === location.pathname) reveal(link.hash);
  });
  addEventListener("hashchange", () => {
    const filtered = chosen;
    const target = reveal(location.hash);
    if (filtered !== chosen) target?.scrollIntoView();
  });
  reveal(location.hash);
});
