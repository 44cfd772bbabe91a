/* exported ChartAxis */
"use strict";

/**
 * The part of an axis that is in view. A logarithmic axis is a linear one of
 * exponents, since that of ECharts fails on very small values. Ticks follow the
 * rule of scene/ticks.go, so that both editions agree.
 */
class ChartAxis {
  /** @param {ChartAxisSpec} spec */
  constructor(spec) {
    this.name = spec.name ?? "";
    this.log = spec.type === "log";
    this.whole = Boolean(spec.minInterval);
    this.home = [this.scaled(spec.min), this.scaled(spec.max)];
    this.lo = this.home[0];
    this.hi = this.home[1];
  }

  get span() {
    return this.hi - this.lo;
  }

  get zoomed() {
    return this.lo !== this.home[0] || this.hi !== this.home[1];
  }

  reset() {
    [this.lo, this.hi] = this.home;
  }

  /** @param {number} value */
  scaled(value) {
    if (!this.log) return Math.abs(value) <= 1e301 ? value : NaN;
    return value > 0 ? Math.log10(value) : NaN;
  }

  /**
   * Maps the view to the range from 0 to 1.
   * @param {number} value
   */
  unit(value) {
    return (this.scaled(value) - this.lo) / this.span;
  }

  /**
   * Shows the part between two positions in the present view, moved or cut to stay within the whole.
   * @param {number} from
   * @param {number} to
   */
  show(from, to) {
    const [least, greatest] = this.home;
    const span = (to - from) * this.span;
    if (span >= (greatest - least) * (1 - 1e-9)) return this.reset();
    if (span < Math.max((greatest - least) * 1e-6, Math.abs(this.lo) * 1e-12)) return;
    this.lo = Math.max(least, Math.min(greatest - span, this.lo + from * this.span));
    this.hi = this.lo + span;
  }

  /**
   * Returns a copy with another span about the same middle.
   * @param {number} span
   * @returns {ChartAxis}
   */
  widened(span) {
    const middle = (this.lo + this.hi) / 2;
    return Object.assign(Object.create(ChartAxis.prototype), this, { lo: middle - span / 2, hi: middle + span / 2 });
  }

  /**
   * Returns the labels of round values, by their scaled position.
   * @param {number} about how many
   * @returns {Map<number, string>}
   */
  ticks(about) {
    about = Math.max(3, Math.floor(about));
    const all = this.log && this.span >= 1 ? this.decades(about) : this.multiples(about);
    const ticks = new Map();
    for (const [value, label] of all) {
      const u = this.unit(value);
      if (u >= -1e-9 && u <= 1 + 1e-9) ticks.set(Math.max(this.lo, Math.min(this.hi, this.scaled(value))), label);
    }
    return ticks;
  }

  /**
   * @param {number} about
   * @returns {[number, string][]}
   */
  multiples(about) {
    const [min, max] = this.log ? [10 ** this.lo, 10 ** this.hi] : [this.lo, this.hi];
    const step = Math.max(ChartAxis.roundStep((max - min) / about), this.whole ? 1 : 0);
    const place = Math.floor(Math.log10(step) + 1e-9);
    const size = Math.max(Math.abs(min), Math.abs(max));
    return Array.from({ length: 3 * about }, (_, i) => {
      const v = (Math.ceil(min / step - 1e-9) + i) * step;
      if (Math.abs(v) < step / 2) return [0, "0"];
      if (size < 1e6 && size >= 1e-3) return [v, v.toFixed(Math.max(0, -place)).replace("-", "−")];
      return [v, ChartAxis.scientific(v, Math.floor(Math.log10(Math.abs(v)) + 1e-9) - place + 1)];
    });
  }

  /**
   * @param {number} about
   * @returns {[number, string][]}
   */
  decades(about) {
    const stride = Math.max(1, ChartAxis.roundStep(this.span / about));
    const multiples = 3 * this.span <= about + 2 || this.span < 2 ? [1, 2, 5] : [1];
    /** @type {[number, string][]} */
    const ticks = [];
    for (let e = Math.floor(this.lo / stride) * stride; e <= this.hi + 1e-9; e += stride) {
      for (const v of multiples.map((m) => Number(`${m}e${e}`))) {
        ticks.push([v, this.lo < -4 || this.hi > 5 ? ChartAxis.scientific(v, 1) : String(v)]);
      }
    }
    return ticks;
  }

  /** @param {number} step */
  static roundStep(step) {
    const power = Number(`1e${Math.floor(Math.log10(step))}`);
    const m = step / power;
    return power * (m < 1.5 ? 1 : m < 3.3 ? 2 : m < 7.2 ? 5 : 10);
  }

  /**
   * @param {number} value
   * @param {number} digits
   */
  static scientific(value, digits) {
    const [mantissa, exponent] = value.toExponential(Math.max(0, Math.min(15, digits - 1))).split("e");
    const raised = [...String(Number(exponent))].map((c) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"["0123456789-".indexOf(c)]).join("");
    return Number(mantissa) === 1 ? `10${raised}` : `${String(Number(mantissa)).replace("-", "−")}×10${raised}`;
  }

  /**
   * Writes a value to the precision that the whole axis warrants.
   * @param {number} value
   */
  format(value) {
    if (value === 0) return "0";
    const size = Math.abs(value);
    const extra = this.log ? 0 : Math.ceil(Math.log10(size / (this.home[1] - this.home[0])));
    const digits = Math.min(15, 6 + Math.max(0, extra));
    if (size < 1e-4 || size >= 1e9) return ChartAxis.scientific(value, digits);
    return String(Number(value.toPrecision(digits))).replace("-", "−");
  }
}
