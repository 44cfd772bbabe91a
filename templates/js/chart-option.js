// Completes the ECharts option of a frame for one size, theme and zoom.
//
// A string formatter is a template to ECharts, so a user's text only ever
// reaches it as a name or as the result of a function.
/* global ChartData */
/* exported ChartOption */
"use strict";

/**
 * @typedef {{ink: string, muted: string, grid: string, paper: string, font: string, color: (light: string) => string}} ChartTheme
 * @typedef {{left: number, top: number, width: number, height: number}} ChartBox
 * @typedef {{x: ChartAxis, y: ChartAxis, box: ChartBox}} ChartView
 * @typedef {{frame: ChartFrame, series: ChartSeries[], x: ChartAxis, y: ChartAxis, equal: boolean, lanes: number}} ChartState
 */

const ChartOption = (() => {
  const lane = 14;
  const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

  /**
   * @param {string} text
   * @param {ChartTheme} theme
   */
  function measure(text, theme, size = 12) {
    ruler.font = `${size}px ${theme.font}`;
    return ruler.measureText(text).width;
  }

  /**
   * @param {Map<number, string>} ticks
   * @param {ChartTheme} theme
   */
  const widest = (ticks, theme) => Math.max(0, ...[...ticks.values()].map((label) => measure(label, theme)));

  /**
   * Centres the label of each vertical rule on it, in the lowest lane above the frame that has room.
   * @param {ChartRule[]} rules
   * @param {ChartAxis} x
   * @param {number} width of the frame
   * @param {ChartTheme} theme
   */
  function ruleLabels(rules, x, width, theme) {
    /** @type {{rule: ChartRule, left: number, right: number, lane: number}[]} */
    const labels = [];
    for (const rule of rules) {
      const u = x.unit(rule.at);
      if (!rule.vertical || !rule.label || !(u >= 0 && u <= 1)) continue;
      const size = Math.min(width, measure(rule.label, theme));
      const left = Math.max(0, Math.min(width - size, u * width - size / 2));
      const label = { rule, left, right: left + size, lane: 0 };
      while (labels.some((o) => o.lane === label.lane && o.left < label.right + 6 && label.left < o.right + 6)) label.lane++;
      if (label.lane < 4) labels.push(label);
    }
    return labels;
  }

  /**
   * Returns the number of lanes that a frame's labels need on a panel so wide.
   * @param {ChartFrame} frame
   * @param {ChartAxis} x
   * @param {number} width
   * @param {ChartTheme} theme
   */
  const lanes = (frame, x, width, theme) => Math.max(0, ...ruleLabels(frame.rules ?? [], x, width - 90, theme).map((l) => l.lane + 1));

  /**
   * @param {ChartState} state
   * @param {ChartBox} area
   * @param {ChartTheme} theme
   */
  function layout(state, area, theme) {
    let { x, y } = state;
    const top = 8 + lane * state.lanes;
    const height = area.height - top - 44;
    const left = Math.max(54, widest(y.ticks(height / 42), theme) + 32);
    const box = { left: area.left + left, top: area.top + top, width: area.width - left - 14, height };
    if (state.equal && !x.log && !y.log) {
      const scale = Math.max(x.span / box.width, y.span / box.height);
      [x, y] = [x.widened(scale * box.width), y.widened(scale * box.height)];
    }
    let about = Math.floor(box.width / 65);
    while (about > 3 && (widest(x.ticks(about), theme) + 10) * x.ticks(about).size > box.width) about--;
    return { view: { x, y, box }, xTicks: x.ticks(about), yTicks: y.ticks(height / 42), gutter: left };
  }

  /**
   * @param {ChartAxis} a
   * @param {Map<number, string>} ticks
   * @param {number} nameGap
   * @param {number} length
   * @param {ChartTheme} theme
   */
  function axis(a, ticks, nameGap, length, theme) {
    const customValues = [...ticks.keys()];
    const italic = /^\p{Script=Latin}[₀-₉′*]*$/u.test(a.name);
    return {
      type: "value",
      min: a.lo,
      max: a.hi,
      name: a.name,
      nameLocation: "middle",
      nameGap,
      nameTruncate: { maxWidth: length },
      nameTextStyle: { color: theme.ink, fontSize: 13.5, fontStyle: italic ? "italic" : "normal" },
      axisLine: { show: false, onZero: false },
      axisTick: { show: true, customValues, length: 4, lineStyle: { color: theme.muted } },
      axisLabel: { customValues, color: theme.muted, showMinLabel: true, showMaxLabel: true, formatter: (/** @type {number} */ v) => ticks.get(v) ?? "" },
      splitLine: { lineStyle: { color: theme.grid } },
    };
  }

  /**
   * Returns a position in scaled units, near enough to the view for a canvas to draw a line to it.
   * @param {ChartAxis} a
   * @param {number} value
   */
  const place = (a, value) => Math.max(a.lo - 1e4 * a.span, Math.min(a.hi + 1e4 * a.span, a.scaled(value)));

  /**
   * Returns the points in view, as the flat array that ECharts draws quickest.
   * Those of a periodic orbit, which has few, are drawn three times to be as dark as the rest.
   * @param {number[]} x
   * @param {number[]} y
   * @param {ChartView} view
   */
  function cloud(x, y, view) {
    const flat = [];
    for (let i = 0; i < x.length; i++) {
      const u = view.x.scaled(x[i]);
      const v = view.y.scaled(y[i]);
      if (u < view.x.lo || u > view.x.hi || v < view.y.lo || v > view.y.hi) continue;
      flat.push(u, v);
      if (x[i - 16] !== x[i] && x[i + 16] !== x[i]) flat.push(u, v, u, v);
    }
    return Float64Array.from(flat);
  }

  /**
   * @param {ChartSeries} s
   * @param {ChartView} view
   */
  function data(s, view) {
    const { x, y } = ChartData.points(s);
    if (s.large) return cloud(x, y, view);
    const { dx, dy } = s.data;
    const gap = (/** @type {number} */ i) => Number.isNaN(view.x.scaled(x[i]) + view.y.scaled(y[i]));
    return x.map((_, i) => {
      if (gap(i)) return [NaN, NaN];
      const value = [place(view.x, x[i]), place(view.y, y[i])];
      // A line of no length is not seen.
      if (s.lineStyle && gap(i - 1) && gap(i + 1)) return { value, symbol: "circle", symbolSize: 3.5 };
      if (!dx || !dy) return value;
      const across = (view.x.unit(x[i] + dx[i]) - view.x.unit(x[i])) * view.box.width;
      const up = (view.y.unit(y[i] + dy[i]) - view.y.unit(y[i])) * view.box.height;
      return { value, symbolRotate: (Math.atan2(-across, up) * 180) / Math.PI || 0 };
    });
  }

  /**
   * @param {ChartSeries} s
   * @param {ChartView} view
   * @param {ChartTheme} theme
   */
  function series(s, view, theme) {
    const common = { ...s, data: data(s, view), silent: true, progressive: 0, z: s.data.behind ? 2 : 3 };
    if (s.areaStyle) {
      return { ...common, z: -1, showSymbol: false, lineStyle: { width: 0 }, areaStyle: { color: theme.color(s.areaStyle.color), opacity: 1, origin: "start" } };
    }
    if (s.lineStyle) {
      const color = theme.color(s.lineStyle.color);
      const lone = Array.isArray(common.data) && common.data.some((point) => "symbol" in point);
      return { ...common, symbol: "none", showSymbol: lone, itemStyle: { color }, lineStyle: { ...s.lineStyle, color, type: dash(s.lineStyle.type), join: "round" } };
    }
    const { color = "", borderColor = color, borderWidth = 0 } = s.itemStyle ?? {};
    const itemStyle = { color: theme.color(color), borderColor: theme.color(borderColor), borderWidth, opacity: 1 };
    if (!s.large) return { ...common, z: common.z + (s.data.behind ? 0 : 1), itemStyle };
    // Zooming spreads a cloud out, and its points grow to stay visible.
    const zoom = (view.x.home[1] - view.x.home[0]) / view.x.span;
    return { ...common, dimensions: ["x", "y"], largeThreshold: 0, symbolSize: Math.min(2.5, (s.symbolSize ?? 1) * Math.sqrt((zoom * view.box.width) / 800)), itemStyle: { ...itemStyle, opacity: 0.6 } };
  }

  /** @param {string} type */
  const dash = (type) => ({ dashed: [6, 3], dotted: [1.6, 2.4] })[type];

  /**
   * @param {string} words
   * @param {number} x
   * @param {number} y of the top
   * @param {object} style
   * @param {ChartTheme} theme
   */
  const text = (words, x, y, style, theme) => ({
    type: "text",
    x,
    y,
    z: 9,
    silent: true,
    style: { text: words, fontSize: 12, fontFamily: theme.font, fill: theme.ink, ...style },
  });

  /**
   * Counts the points that a label would hide, at a place within the frame.
   * @param {ChartSeries[]} all
   * @param {ChartView} view
   * @param {number} left
   * @param {number} top
   * @param {number} width
   */
  function hidden(all, { x, y, box }, left, top, width) {
    let count = 0;
    for (const points of all.filter((s) => !s.areaStyle).map(ChartData.points)) {
      for (let i = 0; i < points.x.length; i += 1 + Math.floor(points.x.length / 2000)) {
        const [across, down] = [x.unit(points.x[i]) * box.width - left, (1 - y.unit(points.y[i])) * box.height - top];
        if (across > -2 && across < width + 2 && down > -2 && down < 14) count++;
      }
    }
    return count;
  }

  /**
   * Returns the rules, and the labels of rules and points.
   * @param {ChartState} state
   * @param {ChartView} view
   * @param {ChartTheme} theme
   */
  function marks(state, { x, y, box }, theme) {
    /** @type {object[]} */
    const graphic = [];
    /** @type {number[][]} */
    const taken = [];
    const within = (/** @type {number} */ u) => u >= -1e-9 && u <= 1 + 1e-9;
    /** @type {(words: string, u: number, v: number, fill: string) => void} */
    const label = (words, u, v, fill) => {
      const width = Math.min(box.width / 2, measure(words, theme) + 1);
      const spot = [[6, -17], [-6 - width, -17], [6, 5], [-6 - width, 5]]
        .map(([dx, dy]) => [u * box.width + dx, (1 - v) * box.height + dy])
        .filter(([left, top]) => left >= 0 && left + width <= box.width && top >= 0 && top + 12 <= box.height)
        .filter(([left, top]) => !taken.some(([l, t, w]) => l < left + width + 2 && left - 2 < l + w && Math.abs(t - top) < 14))
        .map(([left, top]) => [left, top, hidden(state.series, { x, y, box }, left, top, width)])
        .sort((a, b) => a[2] - b[2])[0];
      if (!spot) return;
      taken.push([spot[0], spot[1], width]);
      graphic.push(text(words, box.left + spot[0], box.top + spot[1], { fill, stroke: theme.paper, lineWidth: 3, width: width + 2, overflow: "truncate" }, theme));
    };
    for (const s of state.series) {
      s.data.labels?.forEach((words, i) => {
        const [u, v] = [x.unit(ChartData.points(s).x[i]), y.unit(ChartData.points(s).y[i])];
        if (words && within(u) && within(v)) label(words, u, v, theme.ink);
      });
    }
    for (const rule of state.frame.rules ?? []) {
      const u = (rule.vertical ? x : y).unit(rule.at);
      if (!within(u)) continue;
      const [across, down] = [box.left + u * box.width, box.top + (1 - u) * box.height];
      const shape = rule.vertical
        ? { x1: across, x2: across, y1: box.top, y2: box.top + box.height }
        : { x1: box.left, x2: box.left + box.width, y1: down, y2: down };
      graphic.push({ type: "line", z: 1, silent: true, shape, style: { stroke: theme.color(rule.color), lineWidth: 1.1, lineDash: dash(rule.dash) } });
      if (!rule.vertical && rule.label) label(rule.label, 1, u, theme.color(rule.color));
    }
    for (const l of ruleLabels(state.frame.rules ?? [], x, box.width, theme).filter((l) => l.lane < state.lanes)) {
      const style = { fill: theme.color(l.rule.color), width: box.width, overflow: "truncate" };
      graphic.push(text(l.rule.label, box.left + l.left, box.top - 2 - lane * (l.lane + 1), style, theme));
    }
    return graphic;
  }

  /**
   * Returns the option that draws a panel in an area, and where that puts the data.
   * @param {ChartState} state
   * @param {ChartBox} area
   * @param {ChartTheme} theme
   */
  function build(state, area, theme) {
    const { view, xTicks, yTicks, gutter } = layout(state, area, theme);
    const option = {
      animation: false,
      textStyle: { fontFamily: theme.font },
      grid: { ...view.box, show: true, borderColor: theme.muted, borderWidth: 0.8, z: 1 },
      xAxis: axis(view.x, xTicks, 26, view.box.width, theme),
      yAxis: axis(view.y, yTicks, gutter - 18, view.box.height, theme),
      series: state.series.map((s) => series(s, view, theme)),
      graphic: marks(state, view, theme),
    };
    return { option, view };
  }

  return { build, lanes, measure, text, dash };
})();
