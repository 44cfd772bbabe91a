/* global chartElement */
/* exported addExplorer */
"use strict";

/**
 * Adds the slider that moves a figure through its frames. It is the browser's
 * own range input, and so works by keyboard and with a screen reader.
 * @param {Element} parent
 * @param {ChartSlider} slider
 * @param {ChartFigure} figure
 */
function addExplorer(parent, slider, figure) {
  const { stops } = slider;
  const controls = chartElement(parent, "div", "chart-explorer");
  const value = chartElement(controls, "span", "chart-value");
  value.style.minWidth = `${Math.max(...stops.map((stop) => stop.value.length))}ch`;
  const input = chartElement(controls, "input", "chart-slider");
  Object.assign(input, { type: "range", min: "0", max: String(stops.length - 1), step: "1", value: String(slider.start) });
  input.setAttribute("aria-label", slider.name);
  const state = chartElement(controls, "span", "chart-state");

  // The track shows where the equilibrium is stable, changing halfway between two stops.
  const edge = (/** @type {number} */ i) => `calc(9px + (100% - 18px) * ${(i - 0.5) / (stops.length - 1)})`;
  const bands = stops.map((stop, i) => `var(--chart-${stop.stable ? "stable" : "unstable"}) ${edge(i)} ${edge(i + 1)}`);
  input.style.setProperty("--chart-track", `linear-gradient(to right, ${bands.join(", ")})`);

  const update = () => {
    const stop = stops[input.valueAsNumber];
    value.textContent = stop.value;
    state.textContent = stop.state;
    state.dataset.stable = String(stop.stable);
    input.setAttribute("aria-valuetext", `${stop.value}: ${stop.state}`);
    figure.frame = input.valueAsNumber;
    figure.redraw();
  };
  input.addEventListener("input", update);
  update();
}
