"use strict";
const CHARACTERS_A_SECOND = 10;
const MOMENT_MS = 900;

// A button that starts and stops something which moves by the clock.
function player(button, stopWords, everyMs, { start, tick, stop }) {
  const invitation = button.textContent;
  let timer = null;
  function halt() {
    clearInterval(timer);
    timer = null;
    button.textContent = invitation;
    stop();
  }
  button.hidden = false;
  button.addEventListener("click", () => {
    if (timer !== null) return halt();
    button.textContent = stopWords;
    start();
    timer = setInterval(() => tick() || halt(), everyMs);
  });
}

// It follows new lines only while the reader has not scrolled back.
function following(box, change) {
  const atTheEnd = box.scrollTop + box.clientHeight >= box.scrollHeight - 4;
  change();
  if (atTheEnd) box.scrollTop = box.scrollHeight;
}

function setUpPrintout() {
  const [paper, typing, meaning] = ["paper", "typing", "meaning"].map((id) => document.getElementById(id));
  const printout = paper.textContent;
  let began = 0;
  player(document.getElementById("play"), "Stop, and show it all", 500 / CHARACTERS_A_SECOND, {
    start() {
      began = performance.now();
      typing.style.height = `${paper.offsetHeight}px`;
      typing.textContent = "";
      [paper.hidden, typing.hidden] = [true, false];
    },
    tick() {
      const typed = Math.floor(((performance.now() - began) * CHARACTERS_A_SECOND) / 1000);
      following(typing, () => (typing.textContent = printout.slice(0, typed)));
      return typed < printout.length;
    },
    stop() {
      [paper.hidden, typing.hidden] = [false, true];
    },
  });
  meaning.hidden = !paper.querySelector("[title]");
  for (const event of ["pointerover", "focusin", "click"]) {
    paper.addEventListener(event, ({ target }) => {
      if (target.title) meaning.textContent = `${target.textContent}: ${target.title}.`;
    });
  }
}

// Move a series' slider to one of its figures.
function turnTo(figure) {
  const series = figure.closest(".series");
  const slider = series?.querySelector("input[type=range]");
  if (!slider) return;
  slider.value = [...series.querySelectorAll("figure")].indexOf(figure);
  slider.dispatchEvent(new Event("input"));
}

function setUpSeries(series) {
  const slider = series.querySelector("input[type=range]");
  const figures = [...series.querySelectorAll("figure")];
  const typed = series.querySelector(".typed");
  const panels = () => series.querySelectorAll(".enlarged:not([hidden]) .panel");
  function show() {
    const step = slider.valueAsNumber;
    // An enlarged chart stays on the same place from one step to the next.
    const places = [...panels()].map(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop]);
    figures.forEach((figure, place) => (figure.hidden = place !== step));
    panels().forEach((panel, place) => panel.scrollTo(...(places[place] ?? [0, 0])));
    series.querySelector("output").textContent = figures[step].dataset.step;
    slider.setAttribute("aria-valuetext", figures[step].dataset.step);
    series.dispatchEvent(new Event("step"));
    if (!typed) return;
    following(typed, () => {
      [...typed.children].forEach((lines, place) => {
        lines.hidden = place > step;
        lines.classList.toggle("latest", place === step);
      });
    });
  }
  series.hidden = series.querySelector(".slider").hidden = false;
  slider.addEventListener("input", show);
  // After Back, a browser puts the slider where it was only once the page is shown.
  window.addEventListener("pageshow", () => setTimeout(show));
  show();
  const button = series.querySelector(".controls button");
  if (!button) return;
  player(button, "Pause", MOMENT_MS, {
    start() {
      if (slider.value === slider.max) slider.value = 0;
      show();
    },
    tick() {
      slider.stepUp();
      show();
      return slider.value !== slider.max;
    },
    stop() {},
  });
}

// A link to a chart lands with its slider, or its list of places, in view.
function showTheChartAskedFor() {
  const figure = document.getElementById(location.hash.slice(1))?.closest("figure");
  if (!figure) return;
  turnTo(figure);
  const group = figure.closest(".series, .single");
  (group?.querySelector(".finder") ?? group ?? figure).scrollIntoView();
}

function sayWhenItScrolls(paper) {
  const note = document.createElement("p");
  note.className = "note scrolls controls";
  note.textContent = "Scroll sideways for the rest →";
  paper.before(note);
  const update = () => (note.hidden = paper.scrollWidth <= paper.clientWidth);
  new ResizeObserver(update).observe(paper);
  update();
}

// An operation's index passes on a reader who asks for the turn before or after another.
const onward = document.getElementById(location.hash.slice(1))?.closest("a.onward");
if (onward) location.replace(onward.href);

document.querySelectorAll(".paper").forEach(sayWhenItScrolls);
if (document.getElementById("paper")) setUpPrintout();
document.querySelectorAll(".series").forEach(setUpSeries);
for (const event of ["hashchange", "load"]) window.addEventListener(event, showTheChartAskedFor);
