function enlarge(figure, wanted) {
  figure.classList.toggle("enlarged", wanted);
  figure.querySelector(".enlarge").textContent = wanted ? "Show it whole" : "Enlarge";
  for (const panel of figure.querySelectorAll(".panel")) {
    if (wanted) panel.tabIndex = 0; // so that the arrow keys scroll it
    else panel.removeAttribute("tabindex");
  }
}

// A tap on a chart, or its button, enlarges it and the rest of its series until every label has room.
function setUpEnlarging(figure) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "enlarge" });
  const panels = figure.querySelectorAll(".panel");
  function toggle() {
    const wanted = !figure.classList.contains("enlarged");
    for (const each of figure.closest(".series")?.querySelectorAll(".enlarges") ?? [figure]) enlarge(each, wanted);
  }
  button.addEventListener("click", toggle);
  for (const panel of panels) {
    const plot = panel.querySelector(".plot");
    plot.addEventListener("click", (tap) => {
      if (tap.defaultPrevented || tap.target.closest("a")) return;
      const [before, top] = [plot.getBoundingClientRect(), panel.getBoundingClientRect().top];
      toggle();
      // The place that was tapped stays under the finger.
      window.scrollBy(0, panel.getBoundingClientRect().top - top);
      const after = plot.getBoundingClientRect();
      const growth = after.width / before.width;
      panel.scrollBy(
        after.left + (tap.clientX - before.left) * growth - tap.clientX,
        after.top + (tap.clientY - before.top) * growth - tap.clientY,
      );
    });
  }
  figure.classList.add("enlarges");
  figure.append(button);
  enlarge(figure, false);
}

for (const figure of document.querySelectorAll("figure")) {
  if (figure.querySelector(".panel") && !figure.querySelector("a.panels")) setUpEnlarging(figure);
}
