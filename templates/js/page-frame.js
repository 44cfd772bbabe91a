// The theme button, and the contents that follow the reader.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const root = document.documentElement;
  const button = document.querySelector(".theme");
  const show = () => button?.setAttribute("aria-pressed", String(root.dataset.theme === "dark"));
  button?.addEventListener("click", () => {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    try {
      localStorage.setItem("recount-theme", root.dataset.theme);
    } catch {
      // The choice then lasts only for this page.
    }
  });
  new MutationObserver(show).observe(root, { attributeFilter: ["data-theme"] });
  show();
});

document.addEventListener("DOMContentLoaded", () => {
  const contents = /** @type {HTMLDetailsElement | null} */ (document.querySelector(".contents details"));
  if (!contents) return;
  const beside = matchMedia("(min-width: 70rem)");
  const fold = () => (contents.open = beside.matches);
  beside.addEventListener("change", fold);
  fold();

  const links = [...contents.querySelectorAll("a")];
  const sections = links.map((link) => document.getElementById(decodeURIComponent(link.hash.slice(1))));
  const follow = () => {
    let current = 0;
    sections.forEach((section, i) => {
      if (section?.offsetParent && section.getBoundingClientRect().top < innerHeight / 4) current = i;
    });
    links.forEach((link, i) => (i === current ? link.setAttribute("aria-current", "location") : link.removeAttribute("aria-current")));
  };
  addEventListener("scroll", follow, { passive: true });
  requestAnimationFrame(follow);
});
