// Shows the machine's state and sends it the keys. Nothing is emulated here.

const PAUSE_MS = 1000;
const ROW_PITCH = 10;
const TRACKS = [9, 19, 39, 49, 59]; // as in charts/tape.py
const FEED_TRACK = 29;
const GONE = "The machine does not answer. If it has been started again, open its new address.";

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

let shown = { version: -1, tape: {} };
let chartDrawn = null;
let isDrawing = false;

/** Set an element's text, and return whether that changed it. */
function write(selector, words) {
  const element = one(selector);
  const differs = element.textContent !== (words ?? "");
  if (differs) element.textContent = words;
  return differs;
}

/** Give an element so many children, and return them. */
function children(parent, count, tag) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(document.createElement(tag));
  return [...parent.children];
}

function clockText(seconds) {
  return `${Math.floor(seconds / 3600)}:${new Date(seconds * 1000).toISOString().slice(14, 21)}`;
}

function showRegisters(lamps) {
  for (const row of all("[data-lamps]")) {
    const name = row.dataset.lamps;
    const bits = lamps[name];
    children(row, bits.length, "i").forEach((lamp, bit) => lamp.classList.toggle("lit", bits[bit] === "1"));
    const digits = parseInt(bits, 2).toString(16).toUpperCase();
    write(`[data-digits="${name}"]`, digits.padStart(Math.ceil(bits.length / 4), "0"));
  }
  for (const row of all("[open] [data-bits]")) {
    const register = row.dataset.bits;
    children(row, lamps[register].length, "button").forEach((button, bit) => {
      button.ariaPressed = lamps[register][bit] === "1";
      if (button.onclick) return;
      button.textContent = bit;
      button.ariaLabel = `${register} bit ${bit}`;
      button.onclick = () => press("toggle", { register, bit });
    });
  }
}

function showSwitches(state, before = {}) {
  for (const input of all("[type=radio]")) {
    if (state[input.name] !== before[input.name]) input.checked = input.value === state[input.name];
  }
}

function showTape(tape, before) {
  one("#reader").hidden = !tape.length;
  write("#tape-place", `${tape.name.replace(/^the /, "")}, row ${tape.read.toLocaleString("en")} of ${tape.length.toLocaleString("en")}`);
  write("#batch", tape.batch.length ? `Stations: ${tape.batch.join("  ")}` : "");
  if (tape.read === before.read && tape.name === before.name) return;
  const across = (row) => (tape.first + row - tape.read) * ROW_PITCH;
  const holes = tape.rows.flatMap((code, row) =>
    TRACKS.filter((_, bit) => (code >> bit) & 1).map((down) => `M${across(row)} ${down}h0`),
  );
  one("#holes").setAttribute("d", holes.join(""));
  one("#feed").setAttribute("d", tape.rows.map((_, row) => `M${across(row)} ${FEED_TRACK}h0`).join(""));
  one("#strip").setAttribute("x", across(-0.5));
  one("#strip").setAttribute("width", tape.rows.length * ROW_PITCH);
  if (tape.read > before.read && !reducedMotion.matches) {
    const slide = Math.min(tape.read - before.read, 6) * ROW_PITCH;
    one("#tape").animate({ translate: [`${slide}px`, "0px"] }, { duration: 150, easing: "ease-out" });
  }
}

function heading({ flag, phase }) {
  if (flag) return "BESK doubts a report. What will you do?";
  return { finished: "The run is finished", failed: "The run is wrecked" }[phase] ?? "You are the operator";
}

function showDesk(state, before) {
  const { flag, story } = state;
  const hadFocus = one("#flag").contains(document.activeElement);
  write("#heading", heading(state));
  write("#failure", state.failure);
  one("#welcome").hidden = Boolean(flag || story.length) || ["finished", "failed"].includes(state.phase);
  one("#welcome b").hidden = state.running;
  one("#flag").hidden = !flag;
  one("#story").hidden = Boolean(flag);
  if (JSON.stringify([flag, story]) === JSON.stringify([before.flag, before.story])) return;
  children(one("#story"), story.length, "p").forEach((line, number) => {
    if (line.textContent !== story[number]) line.textContent = story[number];
  });
  one("#story").scrollTop = one("#story").scrollHeight;
  if (flag) {
    for (const name of ["station", "reported", "expected", "restart"]) write(`#flag-${name}`, flag[name]);
    write("#flag-trouble", flag.trouble.replace(/(\d) /, "$1\u00a0")); // a figure stays with its unit
    const isWind = flag.element === "wind";
    write("#units", isWind ? "Degrees/knots" : "Height in metres");
    one("#nowind").hidden = !(isWind && flag.has_wind);
    Object.assign(one("#correction"), { value: "", inputMode: isWind ? "text" : "numeric" });
    one("#desk").scrollIntoView({ block: "nearest" });
  }
  // The heading takes the focus, so that a key meant for something else answers no flag.
  if (flag || hadFocus) one("#heading").focus({ preventScroll: true });
}

function motion({ flag, running, phase }) {
  if (flag) return "Waiting for you";
  if (running) return "Running";
  return ["analysis", "forecast"].includes(phase) ? "Stopped" : phase;
}

/** Fetch the newest chart, one at a time, so that a slow one never holds up the keys. */
async function drawChart() {
  if (isDrawing) return;
  isDrawing = true;
  try {
    while (chartDrawn !== shown.chart) {
      const wanted = shown.chart;
      one("#chart").ariaBusy = true;
      // Our painter's markup, in which names are already escaped.
      one("#chart").innerHTML = await (await fetched("chart")).text();
      // The first chart pushes a waiting flag down the page.
      if (chartDrawn === null && shown.flag) one("#desk").scrollIntoView({ block: "nearest" });
      chartDrawn = wanted;
    }
    one("#chart").ariaBusy = false;
  } catch {
    write("#trouble", "The chart could not be drawn.");
  } finally {
    isDrawing = false;
  }
}

function show(state) {
  if (state.version < shown.version) return;
  const before = shown;
  const { source, part } = state;
  shown = state;
  document.body.className = state.flag ? "flagged" : state.phase;
  write("#title", state.title);
  write("#notices", state.notices.join(" "));
  write("#clock", clockText(state.clock_s));
  write("#motion", motion(state));
  write("#orders", `${state.orders.toLocaleString("en")} orders`);
  write("#check-prints", state.check_prints.join(" ") || "none");
  write("#part", /^[IVX]+$/.test(part.name) ? `Part ${part.name}` : part.name);
  write("#sentence", part.sentence);
  write("#place", source ? `${source.file}:${source.number}` : "No line of source");
  write("#code", source?.code);
  write("#comment", source?.comment);
  if (write("#typed", state.typed)) one("#typed").scrollTop = one("#typed").scrollHeight;
  showRegisters(state.lamps);
  showSwitches(state, before);
  showTape(state.tape, before.tape);
  showDesk(state, before);
  drawChart();
}

async function fetched(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

async function press(key, value) {
  const body = JSON.stringify({ key, value });
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const reply = await fetch("press", request).then((response) => response.json()).catch(() => ({ error: GONE }));
  write("#trouble", reply.error?.replace(/^./, (letter) => letter.toUpperCase()));
  if (reply.error) showSwitches(shown);
  else show(reply);
}

async function watch() {
  for (;;) {
    // A browser allows few connections to one server, so a hidden page holds none.
    if (document.hidden) await new Promise((wake) => document.addEventListener("visibilitychange", wake, { once: true }));
    const after = one("main").inert ? -1 : shown.version;
    const state = await fetched(`state?after=${after}`).then((response) => response.json()).catch(() => null);
    if (!state || one("main").inert) write("#trouble", state ? "" : GONE);
    one("main").inert = !state;
    if (state) show(state);
    // With reduced motion, the lamps and the chart change only once a second.
    if (!state || (state.running && reducedMotion.matches)) await new Promise((wake) => setTimeout(wake, PAUSE_MS));
  }
}

for (const button of all("[data-key]")) {
  button.onclick = (click) => {
    // The second half of a double click would answer the next flag, unseen.
    if (button.dataset.key !== "answer" || click.detail < 2) press(button.dataset.key, button.value || null);
  };
}
for (const input of all("[type=radio]")) input.onchange = () => press(input.name, input.value);
one("#engineer").ontoggle = () => showRegisters(shown.lamps);
one("#flag").onsubmit = (event) => {
  event.preventDefault();
  press("answer", one("#correction").value.trim());
};
watch();
