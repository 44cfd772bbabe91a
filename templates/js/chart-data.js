// The JSON that reports/internal/drawing/chart writes, and how to read it.
/* exported ChartData */
"use strict";

/**
 * @typedef {(number | null)[] | {unit: number, code: string}} ChartColumn
 * @typedef {{x: ChartColumn, y: ChartColumn, dx?: number[], dy?: number[], labels?: string[], behind?: boolean}} ChartPoints
 * @typedef {{type: string, name?: string, min: number, max: number, minInterval?: number}} ChartAxisSpec
 * @typedef {{label: string, vertical: boolean, at: number, color: string, dash: string}} ChartRule
 *
 * @typedef {object} ChartSeries
 * @property {string} type
 * @property {string} [name] A series without a name is a guide.
 * @property {ChartPoints} data
 * @property {string} [symbol]
 * @property {number} [symbolSize]
 * @property {boolean} [large]
 * @property {{color: string, width: number, type: string}} [lineStyle]
 * @property {{color: string}} [areaStyle]
 * @property {{color: string, borderColor?: string, borderWidth?: number}} [itemStyle]
 *
 * @typedef {object} ChartFrame
 * @property {{xAxis: ChartAxisSpec[], yAxis: ChartAxisSpec[], series: ChartSeries[]}} option
 * @property {ChartRule[]} [rules]
 * @property {string[]} [notes]
 *
 * @typedef {{title: string, description: string, equal?: boolean, legend?: boolean, frames: ChartFrame[]}} ChartPanelSpec
 * @typedef {{name: string, start: number, stops: {value: string, state: string, stable: boolean}[]}} ChartSlider
 * @typedef {{columns: number, lead?: boolean, dark: Record<string, string>, slider?: ChartSlider, panels: ChartPanelSpec[]}} ChartSpec
 */

const ChartData = (() => {
  const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

  /** @type {WeakMap<ChartSeries, {x: number[], y: number[]}>} */
  const unpacked = new WeakMap();

  /**
   * Reads a column, with NaN for each gap. The code is described in pack.go.
   * @param {ChartColumn} column
   */
  function unpack(column) {
    if (Array.isArray(column)) return column.map((v) => v ?? NaN);
    const { unit, code } = column;
    const power = Number(`1e${Math.abs(unit)}`);
    let at = 0;
    const digits = () => {
      let n = 0;
      for (let place = 1, digit = 32; digit >= 32; place *= 32) {
        digit = alphabet.indexOf(code[at++]);
        n += (digit % 32) * place;
      }
      return n;
    };
    /** @type {number[]} */
    const values = [];
    for (let multiple = 0; at < code.length; ) {
      let count = 1;
      if (code[at] === "!") {
        at++;
        values.push(NaN);
        continue;
      } else if (code[at] === "*") {
        at++;
        count = digits();
      } else {
        const n = digits();
        multiple += n % 2 ? -(n + 1) / 2 : n / 2;
      }
      // Dividing by an exact power of ten gives the double nearest to the decimal.
      while (count--) values.push(unit < 0 ? multiple / power : multiple * power);
    }
    return values;
  }

  /** @param {ChartSeries} series */
  function points(series) {
    let found = unpacked.get(series);
    if (!found) unpacked.set(series, (found = { x: unpack(series.data.x), y: unpack(series.data.y) }));
    return found;
  }

  /**
   * Writes a cell so that a spreadsheet never takes text for a formula.
   * @param {string | number} value
   */
  function cell(value) {
    if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
    const text = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(value) ? `'${value}` : value;
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  /**
   * Writes every named series of a frame, one point to a row.
   * @param {ChartSpec} spec
   * @param {number} frame
   */
  function csv(spec, frame) {
    const rows = ["panel,series,x axis,y axis,x,y"];
    for (const panel of spec.panels) {
      const { xAxis, yAxis, series } = panel.frames[frame].option;
      const title = [panel.title, spec.slider?.stops[frame].value].filter(Boolean).join(" ");
      for (const s of series) {
        if (!s.name || s.data.dx) continue;
        const start = [title, s.name, xAxis[0].name ?? "", yAxis[0].name ?? ""].map(cell).join(",");
        const { x, y } = points(s);
        x.forEach((v, i) => rows.push(`${start},${cell(v)},${cell(y[i])}`));
      }
    }
    // Without a byte order mark, Excel misreads Greek letters.
    return `\uFEFF${rows.join("\r\n")}\r\n`;
  }

  return { points, csv };
})();
