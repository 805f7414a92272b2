"use strict";
// Draws recorded slots. A cell is [input, output, class, age], and a lost one has its cause next.
(() => {
  const data = JSON.parse(document.getElementById("slots").textContent);
  const player = document.getElementById("player");
  const [slider, story, svg] = ["input", "output", "svg"].map((tag) => player.querySelector(tag));
  const playButton = player.querySelector('[data-do="play"]');
  const COLOURS = ["#8fc6e8", "#f3b58a", "#8fd9c0", "#e6bcd5", "#cfcfcf", "#f5d98a", "#c3b5ee", "#d7e58f"];
  const ROW = 26;
  const CELL = 17;
  const TOP = 26;
  const RATE = 68;
  const atInputs = ["AT_INPUTS", "BY_FLOW", "NONE"].includes(data.queues);
  const middle = data.queues === "IN_MIDDLE";
  let timer = null;

  function add(tag, attributes, text, parent = svg) {
    const node = document.createElementNS(svg.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    if (text !== undefined) node.textContent = text;
    return parent.appendChild(node);
  }

  const label = (x, y, text, anchor = "start", style = "") =>
    add("text", { x, y: y + 4, "text-anchor": anchor, class: style }, text);
  const colour = (cell) => COLOURS[(data.classes > 1 ? cell[2] : cell[1]) % COLOURS.length];
  const count = (number, what) => `${number} ${what}${number === 1 ? "" : "s"}`;
  const route = (cell) => `${cell[0]}→${cell[1]}` + (data.classes > 1 ? ` of class ${cell[2]}` : "");
  const some = (items) => items.slice(0, 8).join(", ") + (items.length > 8 ? ", …" : "");

  function drawCell(x, y, cell, style) {
    const group = add("g", { class: "cell" });
    const look = style ? { class: style } : { fill: colour(cell), stroke: "#555", "stroke-width": 0.5 };
    add("rect", { x, y: y - 9, width: CELL - 1, height: 18, ...look }, undefined, group);
    add("text", { x: x + CELL / 2, y: y + 4, "text-anchor": "middle" }, cell[1], group);
    add("title", {}, `${route(cell)}, after ${count(cell[3], "slot")}`, group);
  }

  // The head of a queue is at its right end.
  function drawQueue(frame, place, left, right, y) {
    // The count of the cells that do not fit needs room too.
    const room = Math.floor((right - left) / CELL) - (frame.lengths[place] < 1000 ? 2 : 3);
    const cells = frame.held[place].slice(0, room);
    add("rect", { x: left, y: y - 11, width: right - left, height: 22, class: "fabric" });
    cells.forEach((cell, at) => drawCell(right - (at + 1) * CELL - 1, y, cell));
    if (frame.lengths[place] > cells.length) label(left + 3, y, `+${frame.lengths[place] - cells.length}`);
    if (frame.blocked.includes(place)) {
      add("rect", { x: left - 2, y: y - 12, width: right - left + 4, height: 24, class: "blocked" });
    }
  }

  // A rate is [words, top, bottom], where the fraction is the port's share of the link's rate.
  const turnsBefore = (rate, slot) => (rate ? Math.floor((slot * rate[1]) / rate[2]) : slot);

  // Draws the switch between two columns that give the rates of its ports.
  function drawWithRates(frame, width) {
    const height = drawSwitch(frame, width - 2 * RATE) - TOP - 4;
    [[data.inputRates, -6, "end"], [data.outputRates, width - 2 * RATE + 6, "start"]].forEach(([rates, x, anchor]) =>
      rates.slice(0, data.shown).forEach((rate, port, rows) =>
        label(x, TOP + ((port + 0.5) * height) / rows.length, rate[0], anchor)));
    return TOP + height + 4;
  }

  function drawSwitch(frame, width) {
    const inputs = Math.min(data.inputs, data.shown);
    const outputs = Math.min(data.outputs, data.shown);
    const height = ROW * Math.max(inputs, outputs, 3);
    const y = (row, rows) => TOP + ((row + 0.5) * height) / rows;
    const bar = Math.max(50, width / 7);
    const start = frame.senders.length ? 110 : 76;
    const end = width - (frame.behind.length ? 100 : 66);
    const barAt = atInputs ? end - bar : start;
    const [left, right] = atInputs ? [start, barAt - 6] : [start + bar + 6, middle ? end - bar - 6 : end];
    label(0, 8, inputs < data.inputs ? `first ${inputs} inputs` : "input, arrivals");
    label(width, 8, "sent, output", "end");
    const link = (x, from, to, cell) =>
      add("path", { d: `M${x} ${from}L${x + bar} ${to}`, stroke: colour(cell), class: "moved" });
    const places = frame.held.length;
    const middleOf = (cell) => (cell[0] + turnsBefore(data.inputRates?.[cell[0]], frame.slot - cell[3])) % Math.max(data.inputs, data.outputs);
    [barAt, ...(middle ? [end - bar] : [])].forEach((x) => add("rect", { x, y: TOP, width: bar, height, class: "fabric" }));
    for (let input = 0; input < inputs; input++) {
      label(14, y(input, inputs), input, "end");
      if (frame.senders[input]) label(start - 4, y(input, inputs), `${frame.senders[input]}`, "end", "alarm");
      frame.arrived.filter((cell) => cell[0] === input).slice(0, 3).forEach((cell, at) => {
        const lost = frame.lost.some((gone) => cell.every((value, field) => value === gone[field]));
        drawCell(20 + at * CELL, y(input, inputs), cell, lost ? "lost" : "");
        const place = middle ? middleOf(cell) : cell[1];
        if (!atInputs && place < places) link(barAt, y(input, inputs), y(place, places), cell);
      });
    }
    if (data.queues !== "NONE") {
      frame.held.forEach((_, place) => drawQueue(frame, place, left, right, y(place, places)));
    }
    frame.lost.filter((cell) => cell[4] === "pushed-out" && cell[1] < outputs)
      .forEach((cell) => drawCell(left - CELL / 2, y(cell[1], outputs), cell, "lost"));
    for (let output = 0; output < outputs; output++) {
      label(width - 2, y(output, outputs), output, "end");
      if (frame.behind[output]) label(end + 4, y(output, outputs), `+${frame.behind[output]}`);
    }
    frame.sent.filter((cell) => cell[1] < outputs).forEach((cell) => {
      drawCell(width - 46, y(cell[1], outputs), cell);
      const from = middle ? middleOf(cell) : cell[0];
      if ((atInputs || middle) && !frame.behind.length && from < places) {
        link(end - bar, y(from, places), y(cell[1], outputs), cell);
      }
    });
    return TOP + height + 4;
  }

  function drawNetwork(frame, width) {
    const places = [];
    const tiers = data.tree ? [...data.tiers].reverse() : data.tiers;
    tiers.forEach((tier, row) =>
      tier.forEach((element, at) => (places[element] = [(width * (at + 0.5)) / tier.length, 44 + 70 * row, width / tier.length])));
    // A graph that has no rows comes with a place for each element.
    const height = data.places ? 420 : 70 * tiers.length;
    data.places?.forEach(([x, y], element) => (places[element] = [24 + (width - 48) * x, 44 + (height - 64) * y, 30]));
    data.links.forEach((links, from) => links.forEach((to) =>
      add("path", { d: `M${places[from][0]} ${places[from][1]}L${places[to][0]} ${places[to][1]}`, class: "faint" })));
    places.forEach(([x, y, room], element) => {
      const size = Math.min(40, room - 2);
      const style = frame.dropsAt.includes(element) ? "lost" : frame.lengths[element] ? "queue" : "fabric";
      add("title", {}, data.names[element], add("rect", { x: x - size / 2, y: y - 12, width: size, height: 24, class: style }));
      if (size > 16) label(x, y, frame.lengths[element], "middle");
    });
    label(0, 8, data.tree || data.places ? "cells in each element" : "cells in each element, the first stage on top");
    return height;
  }

  function tell(frame) {
    const held = frame.lengths.reduce((sum, length) => sum + length, 0);
    const parts = [`Slot ${frame.slot}: ${frame.arrived.length} arrived, ${frame.sent.length} left, ${held} queued.`];
    if (atInputs && frame.sent.length && !frame.behind.length) parts.push(`Matched: ${some(frame.sent.map(route))}.`);
    if (frame.blocked.length) parts.push(`Head-of-line blocking at input ${some(frame.blocked)}.`);
    if (frame.lost.length) parts.push(`Lost: ${some(frame.lost.map((cell) => `${route(cell)} (${cell[4]})`))}.`);
    if (frame.dropsAt.length) parts.push(`At ${some(frame.dropsAt.map((element) => data.names[element]))}.`);
    const waiting = frame.senders.reduce((sum, length) => sum + length, 0);
    if (waiting) parts.push(`At senders: ${count(waiting, "cell")}.`);
    return parts.join(" ");
  }

  function show(index) {
    slider.value = index;
    const frame = data.frames[slider.valueAsNumber];
    const margin = data.inputRates ? RATE : 0;
    const width = Math.max(340 + 2 * margin, player.clientWidth);
    svg.replaceChildren();
    const draw = data.tiers ? drawNetwork : margin ? drawWithRates : drawSwitch;
    svg.setAttribute("viewBox", `${-margin} 0 ${width} ${draw(frame, width)}`);
    story.textContent = tell(frame);
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    playButton.textContent = "Play";
    story.setAttribute("aria-live", "polite");
  }

  function play() {
    if (timer) return pause();
    playButton.textContent = "Pause";
    story.setAttribute("aria-live", "off");
    timer = setInterval(() => (slider.value === slider.max ? pause() : show(slider.valueAsNumber + 1)), 400);
  }

  function nextDrop() {
    const drops = data.frames.flatMap((frame, index) => (frame.lost.length ? [index] : []));
    show(drops.find((index) => index > slider.valueAsNumber) ?? drops[0] ?? slider.valueAsNumber);
  }

  const actions = {
    back: () => show(slider.valueAsNumber - 1),
    next: () => show(slider.valueAsNumber + 1),
    first: () => show(0),
    last: () => show(data.frames.length - 1),
    drop: nextDrop,
    play,
  };
  const keys = { ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last", d: "drop", D: "drop", " ": "play" };
  player.addEventListener("click", (event) => actions[event.target.dataset.do]?.());
  player.addEventListener("keydown", (event) => {
    const pressesButton = event.key === " " && event.target.dataset.do;
    if (keys[event.key] && !pressesButton && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[keys[event.key]]();
    }
  });
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  window.addEventListener("resize", () => show(slider.valueAsNumber));
  player.querySelector('[data-do="drop"]').disabled = data.frames.every((frame) => !frame.lost.length);
  slider.max = data.frames.length - 1;
  show(0);
})();
