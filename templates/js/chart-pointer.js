/* global ChartData, chartElement */
/* exported ChartPointer */
"use strict";

/**
 * Values on hover, and zooming. The zoom of ECharts swallows the wheel even
 * when it does not use it, and its tooltip is HTML, so neither is used. The
 * wheel and a finger scroll the page until the reader asks to zoom.
 */
class ChartPointer {
  /** @param {ChartPanel} panel */
  constructor(panel) {
    this.panel = panel;
    const { plot } = panel;
    this.tip = chartElement(plot, "div", "chart-tip");
    this.dot = chartElement(plot, "div", "chart-dot");
    this.band = chartElement(plot, "div", "chart-band");
    this.band.hidden = true;
    this.hideTip();
    /** @type {{u: number, v: number, pan: boolean} | undefined} */
    this.drag = undefined;

    plot.addEventListener("pointerdown", (e) => this.press(e));
    plot.addEventListener("pointermove", (e) => this.move(e));
    plot.addEventListener("pointerup", (e) => this.release(e));
    plot.addEventListener("pointercancel", () => this.cancel());
    plot.addEventListener("pointerleave", (e) => e.pointerType !== "touch" && this.hideTip());
    plot.addEventListener("blur", () => this.hideTip());
    plot.addEventListener("dblclick", () => this.show(-Infinity, Infinity, -Infinity, Infinity));
    plot.addEventListener("wheel", (e) => this.wheel(e), { passive: false });
    plot.addEventListener("keydown", (e) => this.key(e));
  }

  /**
   * Returns where an event is in the frame, from (0, 0) at its lower left corner to (1, 1).
   * @param {MouseEvent} e
   */
  locate(e) {
    const { left = 0, top = 0, width = 1, height = 1 } = this.panel.view?.box ?? {};
    const corner = this.panel.plot.getBoundingClientRect();
    return { u: (e.clientX - corner.left - left) / width, v: 1 - (e.clientY - corner.top - top) / height };
  }

  /**
   * Shows a part of the frame, given as by locate.
   * @param {number} left
   * @param {number} right
   * @param {number} bottom
   * @param {number} top
   */
  show(left, right, bottom, top) {
    const { x, y, view = { x, y }, figure } = this.panel;
    // With equal scales the frame shows more of one axis than was asked for.
    /** @type {(axis: ChartAxis, shown: ChartAxis, from: number, to: number) => void} */
    const show = (axis, shown, from, to) => {
      const ratio = figure.pending ? 1 : shown.span / axis.span;
      const [middle, half] = [0.5 + ((from + to) / 2 - 0.5) * ratio, (to - from) / 2];
      axis.show(...(/** @type {[number, number]} */ (half < Infinity ? [middle - half, middle + half] : [from, to])));
    };
    show(x, view.x, left, right);
    show(y, view.y, bottom, top);
    figure.redraw();
  }

  /**
   * @param {number} factor below 1 to zoom in
   * @param {{u: number, v: number}} about
   */
  zoom(factor, { u, v }) {
    this.show(u - u * factor, u + (1 - u) * factor, v - v * factor, v + (1 - v) * factor);
  }

  /** @param {WheelEvent} e */
  wheel(e) {
    if (!e.ctrlKey && !e.metaKey && !this.panel.figure.zooming) return;
    e.preventDefault();
    const pixels = e.deltaY * (e.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(Math.max(-0.5, Math.min(0.5, pixels / 300))), this.locate(e));
  }

  /** @param {KeyboardEvent} e */
  key(e) {
    if (e.ctrlKey || e.metaKey || e.altKey) return;
    const { x, y } = this.panel;
    const pan = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowDown: [0, -0.1], ArrowUp: [0, 0.1] }[e.key];
    const factor = { "+": 0.7, "=": 0.7, "-": 1 / 0.7, 0: Infinity }[e.key];
    if (e.key === "Escape") this.cancel();
    if (factor) this.zoom(factor, { u: 0.5, v: 0.5 });
    else if (pan && (x.zoomed || y.zoomed)) this.show(pan[0], 1 + pan[0], pan[1], 1 + pan[1]);
    else return;
    e.preventDefault();
  }

  /** @param {PointerEvent} e */
  press(e) {
    this.showTip(this.locate(e));
    if (e.button !== 0 || (e.pointerType === "touch" && !this.panel.figure.zooming)) return;
    this.drag = { ...this.locate(e), pan: e.shiftKey };
    if (e.isTrusted) this.panel.plot.setPointerCapture(e.pointerId);
  }

  /** @param {PointerEvent} e */
  move(e) {
    const at = this.locate(e);
    const { drag, panel } = this;
    if (!drag || !panel.view) return this.showTip(at);
    this.hideTip();
    if (drag.pan) {
      this.show(drag.u - at.u, 1 + drag.u - at.u, drag.v - at.v, 1 + drag.v - at.v);
      Object.assign(drag, at);
      return;
    }
    const [left, right, bottom, top] = ChartPointer.between(drag, at);
    const { box } = panel.view;
    this.band.hidden = false;
    ChartPointer.put(this.band, box.left + left * box.width, box.top + (1 - top) * box.height);
    Object.assign(this.band.style, { width: `${(right - left) * box.width}px`, height: `${(top - bottom) * box.height}px` });
  }

  /** @param {PointerEvent} e */
  release(e) {
    const { drag } = this;
    this.drag = undefined;
    this.band.hidden = true;
    if (!drag || drag.pan) return;
    const [left, right, bottom, top] = ChartPointer.between(drag, this.locate(e));
    // A drag along one axis zooms that axis alone, and a click does nothing.
    const [wide, tall] = [right - left > 0.02, top - bottom > 0.04];
    if (wide || tall) this.show(wide ? left : 0, wide ? right : 1, tall ? bottom : 0, tall ? top : 1);
  }

  cancel() {
    this.drag = undefined;
    this.band.hidden = true;
    this.hideTip();
  }

  /**
   * Returns the left, right, bottom and top of the part of the frame between two corners.
   * @param {{u: number, v: number}} a
   * @param {{u: number, v: number}} b
   */
  static between(a, b) {
    return [Math.min(a.u, b.u), Math.max(a.u, b.u), Math.min(a.v, b.v), Math.max(a.v, b.v)].map((p) => Math.max(0, Math.min(1, p)));
  }

  /**
   * @param {HTMLElement} element
   * @param {number} left
   * @param {number} top
   */
  static put(element, left, top) {
    Object.assign(element.style, { left: `${left}px`, top: `${top}px` });
  }

  /**
   * Finds the point of a named series that is nearest to the pointer. A marker wins over a line through it.
   * @param {ChartView} view
   * @param {{u: number, v: number}} at
   */
  nearest({ x, y, box }, at) {
    let best;
    let least = Infinity;
    for (const series of this.panel.series) {
      if ((!series.name && !series.data.labels) || series.data.dx || series.areaStyle) continue;
      const points = ChartData.points(series);
      const reach = series.lineStyle ? 0 : (series.symbolSize ?? 0) / 2;
      for (let i = 0; i < points.x.length; i++) {
        const u = x.unit(points.x[i]);
        const v = y.unit(points.y[i]);
        if (!(u >= -1e-9 && u <= 1 + 1e-9 && v >= -1e-9 && v <= 1 + 1e-9)) continue;
        const distance = Math.sqrt(((u - at.u) * box.width) ** 2 + ((v - at.v) * box.height) ** 2) - reach;
        if (distance >= least) continue;
        least = distance;
        best = { name: series.data.labels?.[i] || series.name, x: points.x[i], y: points.y[i], u, v };
      }
    }
    return best;
  }

  /** @param {{u: number, v: number}} at */
  showTip(at) {
    const { view, plot, spec } = this.panel;
    const point = view && Math.abs(at.u - 0.5) < 0.52 && Math.abs(at.v - 0.5) < 0.52 && this.nearest(view, at);
    if (!view || !point) return this.hideTip();
    const { x, y, box } = view;
    this.tip.replaceChildren();
    if (point.name && (spec.legend || point.name !== y.name)) chartElement(this.tip, "strong", "", point.name);
    chartElement(this.tip, "span", "", `${x.name || "x"} = ${x.format(point.x)}`);
    // An axis that several variables share is named by a list of them.
    chartElement(this.tip, "span", "", `${y.name.includes(", ") ? "value" : y.name || "y"} = ${y.format(point.y)}`);
    this.tip.hidden = this.dot.hidden = false;
    const [left, top] = [box.left + point.u * box.width, box.top + (1 - point.v) * box.height];
    const { offsetWidth: width, offsetHeight: height } = this.tip;
    ChartPointer.put(this.dot, left, top);
    ChartPointer.put(this.tip, left + 12 + width > plot.clientWidth ? Math.max(0, left - 12 - width) : left + 12, top < height + 10 ? top + 10 : top - 10 - height);
  }

  hideTip() {
    this.tip.hidden = this.dot.hidden = true;
  }
}
