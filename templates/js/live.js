// Added by "recount serve": reloads the page when it has been rebuilt, at the
// same place and with the same things unfolded, and shows what went wrong.
"use strict";
{
  const version = document.currentScript?.dataset.version;
  const key = `recount-live:${location.pathname}`;
  const folds = () => [.../** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll("main details"))];
  const banner = Object.assign(document.createElement("pre"), { className: "error live-errors", hidden: true, role: "alert", tabIndex: 0 });

  // An error can leave a page too short for the reader's place, which is then kept for the next.
  let [wanted, reached] = [0, 0];
  /** @type {EventSource | undefined} */
  let events;
  // A browser allows few connections to one host, so a hidden tab gives up its own.
  const listen = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(`/.recount/events?page=${encodeURIComponent(decodeURIComponent(location.pathname))}`);
    events.onmessage = ({ data }) => {
      const state = JSON.parse(data);
      banner.textContent = state.errors;
      banner.hidden = !state.errors;
      // A page that is gone may come back: some editors move a file away before they save it.
      if (state.version === version || state.version === "") return;
      events?.close();
      const open = folds().map((fold) => fold.open && !fold.parentElement?.querySelector(".failure"));
      sessionStorage.setItem(key, JSON.stringify({ y: scrollY === reached ? wanted : scrollY, open }));
      location.reload();
    };
  };

  addEventListener("load", async () => {
    const saved = JSON.parse(sessionStorage.getItem(key) ?? "null");
    sessionStorage.removeItem(key);
    if (saved) {
      folds().forEach((fold, i) => (fold.open ||= Boolean(saved.open[i])));
      await document.fonts.ready;
      scrollTo(0, saved.y);
      [wanted, reached] = [saved.y, scrollY];
    }
    document.body.append(banner);
    document.addEventListener("visibilitychange", listen);
    listen();
  });
}
