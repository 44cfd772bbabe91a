// Replaces the static image of each .chart by an interactive one as it comes
// into view. The image stays for print, and wherever ECharts did not load.
/* global ChartExport, ChartPanel, addExplorer, chartElement */
"use strict";

/** A figure's panels, and the controls that they share. */
class ChartFigure {
  /**
   * @param {HTMLElement} element
   * @param {ChartSpec} spec
   */
  constructor(element, spec) {
    this.element = element;
    this.spec = spec;
    this.frame = 0;
    /** Whether the reader has asked for the wheel and a finger to zoom. */
    this.zooming = false;
    /** Whether the panels are behind the state. */
    this.pending = false;

    const live = chartElement(element, "div", "chart-live");
    live.dataset.panels = String(spec.panels.length);
    if (spec.slider) addExplorer(live, spec.slider, this);
    this.grid = chartElement(live, "div", "chart-grid");
    this.grid.dataset.columns = String(spec.columns);
    this.grid.classList.toggle("chart-lead", Boolean(spec.lead));
    this.panels = spec.panels.map((panel) => new ChartPanel(this.grid, panel, this));
    this.reset = this.addTools(chartElement(live, "div", "chart-tools"));
    element.classList.add("chart-mounted");
    this.draw();
  }

  /**
   * @param {HTMLElement} tools
   * @returns {HTMLButtonElement} the button that resets the zoom
   */
  addTools(tools) {
    /** @type {(action: string, text: string, title: string, act: () => void) => HTMLButtonElement} */
    const add = (action, text, title, act) => {
      const button = Object.assign(chartElement(tools, "button", "chart-tool", text), { type: "button", title });
      button.dataset.action = action;
      button.addEventListener("click", act);
      return button;
    };
    chartElement(tools, "span", "chart-hint", "Scroll, or drag a box, to zoom.");
    const zoom = add("zoom", "Zoom", "Zoom with the wheel or a finger. Dragging a box always zooms, and Shift-dragging pans.", () => {
      this.zooming = this.element.classList.toggle("chart-zooming");
      zoom.setAttribute("aria-pressed", String(this.zooming));
    });
    zoom.setAttribute("aria-pressed", "false");
    const reset = add("reset", "Reset", "Show everything again", () => {
      for (const axis of this.panels.flatMap((p) => [p.x, p.y])) axis.reset();
      this.redraw();
    });
    for (const format of /** @type {const} */ (["svg", "png", "csv"])) {
      const name = format.toUpperCase();
      add(format, name, `Download as ${name}`, () => ChartExport.download(this, format)).setAttribute("aria-label", `Download as ${name}`);
    }
    return reset;
  }

  /** @returns {ChartTheme} */
  theme() {
    const dark = document.documentElement.dataset.theme === "dark";
    const style = getComputedStyle(this.grid);
    const token = (/** @type {string} */ name) => style.getPropertyValue(`--chart-${name}`).trim();
    return {
      ink: token("ink"),
      muted: token("muted"),
      grid: token("grid"),
      paper: token("paper"),
      font: style.fontFamily,
      color: (light) => (dark ? this.spec.dark[light] : light),
    };
  }

  /** Draws before the next paint, once however often it is called. */
  redraw() {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.pending = false;
    const theme = this.theme();
    for (const panel of this.panels) panel.draw(theme);
    // Not the disabled property, which would drop the focus of whoever has just pressed it.
    this.reset.setAttribute("aria-disabled", String(!this.panels.some((p) => p.x.zoomed || p.y.zoomed)));
  }

  static mountAll() {
    if (typeof echarts === "undefined") return;
    /** @type {Map<Element, ChartFigure>} */
    const figures = new Map();
    /** @type {Set<Element>} */
    const near = new Set();
    const observer = new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) {
          near[isIntersecting ? "add" : "delete"](target);
          if (!isIntersecting) continue;
          const data = target.querySelector(".chart-data")?.textContent;
          if (figures.has(target)) figures.get(target)?.redraw();
          else if (data) figures.set(target, new ChartFigure(/** @type {HTMLElement} */ (target), JSON.parse(data)));
        }
      },
      { rootMargin: "300px 0px" },
    );
    for (const element of document.querySelectorAll(".chart")) observer.observe(element);
    // The others take the new theme when they come near again.
    new MutationObserver(() => near.forEach((element) => figures.get(element)?.redraw())).observe(document.documentElement, {
      attributeFilter: ["data-theme"],
    });
  }
}

// By then every deferred script has run, in whatever order.
document.addEventListener("DOMContentLoaded", ChartFigure.mountAll);
