// Downloads. An image shows what the reader sees: the frame, the zoom, the theme and the series that are on.
/* global ChartData, ChartOption, ChartPanel */
/* exported ChartExport */
"use strict";

const ChartExport = (() => {
  const svgNamespace = "http://www.w3.org/2000/svg";
  const line = 18;

  /**
   * Returns a panel's title and legend as ECharts graphics, and their height.
   * @param {ChartPanel} panel
   * @param {number} width
   * @param {ChartTheme} theme
   */
  function head(panel, width, theme) {
    /** @type {object[]} */
    const graphic = [];
    let top = 6;
    if (panel.spec.title) {
      graphic.push(ChartOption.text(panel.spec.title, 6, top, { fontSize: 13.5, width: width - 12, overflow: "truncate" }, theme));
      top += line + 2;
    }
    if (!panel.spec.legend) return { graphic, height: top };
    let left = 6;
    for (const [name, series] of ChartPanel.entries([panel.frame])) {
      if (panel.hidden.has(name)) continue;
      const sample = ChartPanel.sampleOf(series);
      const size = sample.width + 17 + ChartOption.measure(name, theme);
      if (left > 6 && left + size > width) [left, top] = [6, top + line];
      const paint = (/** @type {string | undefined} */ light) => (light ? theme.color(light) : "none");
      graphic.push(
        {
          type: "sample",
          x: left + sample.width / 2,
          y: top + 6,
          shape: { path: sample.path, scale: sample.scale },
          style: { fill: paint(sample.fill), stroke: paint(sample.stroke), lineWidth: sample.lineWidth, lineDash: sample.dash },
        },
        ChartOption.text(name, left + sample.width + 5, top, { width: width - 40, overflow: "truncate" }, theme),
      );
      left += size;
    }
    return { graphic, height: top + line };
  }

  /** Teaches ECharts the shape of a legend's sample, since its graphics have no SVG path. */
  function registerSample() {
    const shape = echarts.graphic.extendShape({
      shape: { path: "", scale: 1 },
      buildPath(context, { path, scale }) {
        const outline = echarts.graphic.makePath(path, {}, /** @type {any} */ (undefined));
        outline.applyTransform([scale, 0, 0, scale, 0, 0]);
        outline.buildPath(context, {});
      },
    });
    echarts.graphic.registerShape("sample", /** @type {any} */ (shape));
  }

  /**
   * Lays the panels out as on the page, each as an option that includes its text.
   * @param {ChartFigure} figure
   */
  function layOut(figure) {
    registerSample();
    const theme = figure.theme();
    const stop = figure.spec.slider?.stops[figure.frame];
    const origin = figure.panels[0].element.offsetLeft;
    /** @type {{option: object, left: number, top: number, width: number, height: number}[]} */
    const tiles = [];
    const width = figure.grid.clientWidth;
    let top = 0;
    if (stop) {
      const graphic = [ChartOption.text(`${stop.value}: ${stop.state}`, 6, 8, { fontSize: 13.5 }, theme)];
      tiles.push({ option: { graphic }, left: 0, top, width, height: (top += 28) });
    }
    for (const offset of new Set(figure.panels.map((p) => p.element.offsetTop))) {
      const row = figure.panels.filter((p) => p.element.offsetTop === offset);
      const headHeight = Math.max(...row.map((p) => head(p, p.plot.clientWidth, theme).height));
      const foot = Math.max(...row.map((p) => p.notes.offsetHeight));
      const height = headHeight + row[0].plot.clientHeight + foot + 4;
      for (const panel of row) {
        const area = { left: 0, top: headHeight, width: panel.plot.clientWidth, height: panel.plot.clientHeight };
        const { option } = panel.build(area, theme);
        const style = { fill: theme.muted, width: area.width - 12, overflow: "break", lineHeight: 16 };
        option.graphic.push(...head(panel, area.width, theme).graphic, ChartOption.text(panel.notes.textContent ?? "", 6, headHeight + area.height, style, theme));
        tiles.push({ option, left: panel.element.offsetLeft - origin, top, width: area.width, height });
      }
      top += height;
    }
    return { tiles, width, height: top, paper: theme.paper };
  }

  /** @param {ChartFigure} figure */
  function svg(figure) {
    const { tiles, width, height, paper } = layOut(figure);
    const root = document.createElementNS(svgNamespace, "svg");
    const background = root.appendChild(document.createElementNS(svgNamespace, "rect"));
    for (const [name, value] of Object.entries({ width, height })) {
      root.setAttribute(name, String(value));
      background.setAttribute(name, String(value));
    }
    root.setAttribute("viewBox", `0 0 ${width} ${height}`);
    background.setAttribute("fill", paper);
    for (const tile of tiles) {
      // Drawn as nodes, not as a string, so that the browser does the escaping.
      const holder = document.createElement("div");
      const chart = echarts.init(holder, null, { renderer: "svg", width: tile.width, height: tile.height });
      chart.setOption({ ...tile.option });
      const part = /** @type {SVGElement} */ (holder.querySelector("svg")?.cloneNode(true));
      chart.dispose();
      part.removeAttribute("style");
      part.setAttribute("x", String(tile.left));
      part.setAttribute("y", String(tile.top));
      root.append(part);
    }
    return new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" });
  }

  /**
   * @param {ChartFigure} figure
   * @returns {Promise<Blob | null>}
   */
  function png(figure) {
    const ratio = 3; // about 300 dots to the inch
    const { tiles, width, height, paper } = layOut(figure);
    const canvas = Object.assign(document.createElement("canvas"), { width: width * ratio, height: height * ratio });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.fillStyle = paper;
    context.fillRect(0, 0, canvas.width, canvas.height);
    for (const tile of tiles) {
      const part = document.createElement("canvas");
      const chart = echarts.init(part, null, { width: tile.width, height: tile.height, devicePixelRatio: ratio });
      chart.setOption({ ...tile.option });
      context.drawImage(part, tile.left * ratio, tile.top * ratio);
      chart.dispose();
    }
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  /** @param {ChartFigure} figure */
  const csv = (figure) => new Blob([ChartData.csv(figure.spec, figure.frame)], { type: "text/csv;charset=utf-8" });

  /**
   * @param {ChartFigure} figure
   * @param {"svg" | "png" | "csv"} format
   */
  async function download(figure, format) {
    const blob = await { svg, png, csv }[format](figure);
    if (!blob) return;
    const name = figure.element.closest("[id]")?.id.replace(/[^\w.-]+/g, "-") || "figure";
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: `${name}.${format}` });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  return { download };
})();
