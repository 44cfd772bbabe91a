// Typesets the formulas, and lets whatever is too wide scroll in a box of its own.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const formulas = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".math[data-tex]"))];
  for (const element of typeof katex === "undefined" ? [] : formulas) {
    const spelled = [...element.childNodes];
    try {
      katex.render(element.dataset.tex ?? "", element, { displayMode: element.classList.contains("display"), strict: "ignore", maxSize: 50 });
    } catch (error) {
      element.replaceChildren(...spelled);
      element.classList.add("untypeset");
      element.title = String(error);
    }
  }

  const inline = formulas.filter((element) => !element.closest(".display, .scroll"));
  // KaTeX breaks a formula after any operator, which only a long one needs.
  for (const element of inline) element.classList.toggle("short", (element.querySelector(".katex-html")?.textContent.length ?? 0) <= 20);
  const boxes = [...document.querySelectorAll(".scroll, .math.display, pre")];
  const fit = () => {
    // An inline formula breaks only between its parts. Everything is measured before anything changes.
    const overlong = inline.map((element) => {
      const room = element.closest("p, li, figcaption, h1, h2, h3, h4, h5, h6, div")?.clientWidth ?? 0;
      return [...element.querySelectorAll(".base")].some((part) => part.getBoundingClientRect().width > room);
    });
    inline.forEach((element, i) => element.classList.toggle("overlong", overlong[i]));
    // The keyboard can scroll only what it can reach.
    const all = [...boxes, ...inline];
    const scrolls = all.map((box) => box.scrollWidth > box.clientWidth);
    all.forEach((box, i) => (scrolls[i] ? box.setAttribute("tabindex", "0") : box.removeAttribute("tabindex")));
  };
  let waiting = false;
  const soon = () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      fit();
    });
  };
  fit();
  new ResizeObserver(soon).observe(document.body);
  document.fonts.addEventListener("loadingdone", soon);
});
