/* global ChartAxis, ChartOption, ChartPointer */
/* exported ChartPanel, chartElement */
"use strict";

/**
 * Appends a new element. Its text is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {string} className
 */
function chartElement(parent, tag, className, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

/** One panel: its title, legend, plot and notes. Only the plot is drawn by ECharts. */
class ChartPanel {
  /**
   * @param {Element} parent
   * @param {ChartPanelSpec} spec
   * @param {ChartFigure} figure
   */
  constructor(parent, spec, figure) {
    this.spec = spec;
    this.figure = figure;
    this.x = new ChartAxis(spec.frames[0].option.xAxis[0]);
    this.y = new ChartAxis(spec.frames[0].option.yAxis[0]);
    /** @type {Set<string>} the names of the series that the reader has turned off */
    this.hidden = new Set();
    /** @type {ChartView | undefined} */
    this.view = undefined;
    /** @type {echarts.ECharts | undefined} */
    this.chart = undefined;
    /** All that the present picture depends on. */
    this.drawn = "";

    this.element = chartElement(parent, "div", "chart-panel");
    const head = chartElement(this.element, "div", "chart-head");
    if (spec.title) chartElement(head, "div", "chart-title", spec.title);
    if (spec.legend) this.addLegend(chartElement(head, "div", "chart-legend"));
    this.plot = chartElement(this.element, "div", "chart-plot");
    this.plot.tabIndex = 0;
    this.plot.setAttribute("role", "img");
    this.plot.setAttribute("aria-label", `${spec.description}. Plus and minus zoom, the arrow keys pan, and 0 resets.`);
    this.surface = chartElement(this.plot, "div", "chart-surface");
    this.notes = chartElement(this.element, "div", "chart-notes");
    this.pointer = new ChartPointer(this);
    // This also fires when a folded or hidden parent opens.
    new ResizeObserver(() => figure.redraw()).observe(this.plot);
  }

  /**
   * Returns the first series of each name in some frames.
   * @param {ChartFrame[]} frames
   */
  static entries(frames) {
    /** @type {Map<string, ChartSeries>} */
    const entries = new Map();
    for (const s of frames.flatMap((frame) => frame.option.series)) {
      if (s.name && !entries.has(s.name)) entries.set(s.name, s);
    }
    return entries;
  }

  /**
   * The legend covers all frames, so that nothing jumps while a slider moves.
   * @param {HTMLElement} legend
   */
  addLegend(legend) {
    for (const [name, series] of ChartPanel.entries(this.spec.frames)) {
      const button = chartElement(legend, "button", "chart-entry");
      button.type = "button";
      button.title = "Show or hide";
      button.setAttribute("aria-pressed", "true");
      button.append(this.sample(series));
      chartElement(button, "span", "", name);
      button.addEventListener("click", () => {
        if (!this.hidden.delete(name)) this.hidden.add(name);
        button.setAttribute("aria-pressed", String(!this.hidden.has(name)));
        this.figure.redraw();
      });
    }
  }

  /**
   * Describes the sample of a series in a legend, as a path about the origin.
   * @param {ChartSeries} s
   * @returns {{width: number, path: string, scale: number, fill?: string, stroke?: string, lineWidth?: number, dash?: number[]}}
   */
  static sampleOf(s) {
    if (s.lineStyle) {
      return { width: 22, path: "M-11 0H11", scale: 1, stroke: s.lineStyle.color, lineWidth: Math.max(1.1, s.lineStyle.width), dash: ChartOption.dash(s.lineStyle.type) };
    }
    if (s.areaStyle) return { width: 12, path: "M-6 -5H6V5H-6Z", scale: 1, fill: s.areaStyle.color };
    const path = s.symbol?.startsWith("path://") ? s.symbol.slice(7) : "M1 0A1 1 0 0 0 -1 0A1 1 0 0 0 1 0Z";
    return { width: 12, path, scale: Math.max(5, s.symbolSize ?? 0) / 2, fill: s.itemStyle?.color, stroke: s.itemStyle?.borderColor, lineWidth: 1.4 };
  }

  /** @param {ChartSeries} series */
  sample(series) {
    const { width, path, scale, fill, stroke, lineWidth = 0, dash = [] } = ChartPanel.sampleOf(series);
    const create = (/** @type {string} */ tag, /** @type {Record<string, string | number>} */ attributes) => {
      const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
      return element;
    };
    const svg = create("svg", { width, height: 14, viewBox: `${-width / 2} -7 ${width} 14`, "aria-hidden": "true" });
    const shape = svg.appendChild(create("path", { d: path, transform: `scale(${scale})`, "stroke-width": lineWidth / scale, "stroke-dasharray": dash.join(" ") || "none" }));
    for (const [property, light] of Object.entries({ fill, stroke })) {
      shape.style.setProperty(`--${property}-light`, light ?? "none");
      shape.style.setProperty(`--${property}-dark`, light ? this.figure.spec.dark[light] : "none");
    }
    return svg;
  }

  get frame() {
    return this.spec.frames[this.figure.frame];
  }

  /** The series that are turned on. */
  get series() {
    return this.frame.option.series.filter((s) => !this.hidden.has(s.name ?? ""));
  }

  /**
   * @param {ChartBox} area
   * @param {ChartTheme} theme
   */
  build(area, theme) {
    // Panels side by side leave the same room for labels, so that their frames line up.
    const row = this.figure.panels.filter((p) => p.element.offsetTop === this.element.offsetTop);
    const lanes = Math.max(...row.map((p) => ChartOption.lanes(p.frame, p.x, area.width, theme)));
    return ChartOption.build({ frame: this.frame, series: this.series, x: this.x, y: this.y, equal: Boolean(this.spec.equal), lanes }, area, theme);
  }

  /** @param {ChartTheme} theme */
  draw(theme) {
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (width < 100 || height < 100) return;
    const drawn = JSON.stringify([width, height, theme, this.figure.frame, [...this.hidden], this.x, this.y]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    this.chart ??= echarts.init(this.surface, null, { width, height });
    if (this.chart.getWidth() !== width || this.chart.getHeight() !== height) {
      this.chart.clear();
      this.chart.resize({ width, height });
    }
    const { option, view } = this.build({ left: 0, top: 0, width, height }, theme);
    this.chart.setOption(option, { notMerge: true });
    this.view = view;
    this.notes.textContent = (this.frame.notes ?? []).join(" ");
    this.pointer.hideTip();
  }
}
