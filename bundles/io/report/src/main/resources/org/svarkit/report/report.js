"use strict";
// The report reads without this script, which adds values on hover and the search among many panels.
const reading = document.body.appendChild(Object.assign(document.createElement("div"), {id: "reading", hidden: true}));
const cursor = document.createElementNS("http://www.w3.org/2000/svg", "path");
cursor.setAttribute("stroke", "#5b6675");
cursor.setAttribute("stroke-dasharray", "2 3");

function showValues(event) {
  const panel = event.target.closest(".panels > svg");
  reading.hidden = !panel;
  if (!panel) {
    cursor.remove();
    return;
  }
  const grid = panel.parentNode.dataset;
  const labels = JSON.parse(grid.labels);
  const box = panel.getBoundingClientRect();
  const {width} = panel.viewBox.baseVal;
  const slot = (width - grid.left - grid.right) / labels.length;
  const x = (event.clientX - box.left) * width / box.width - grid.left;
  const at = Math.max(0, Math.min(labels.length - 1, Math.floor(x / slot)));
  const values = JSON.parse(panel.dataset.readings)
    .map(([name, texts]) => [name, texts.split("|")[at]])
    .filter(([, text]) => text)
    .map(([name, text]) => `${name}: ${text}`);
  const place = grid.axis === "date" ? labels[at] : `${grid.axis} ${labels[at]}`;
  reading.textContent = [place, panel.getAttribute("aria-label"), ...values].filter(line => line).join("\n");
  cursor.setAttribute("d", `M${Number(grid.left) + (at + 0.5) * slot} ${grid.top}V${grid.bottom}`);
  panel.append(cursor);
  reading.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - reading.offsetWidth - 20))}px`;
  reading.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - reading.offsetHeight - 4))}px`;
}

function findPanels(event) {
  const wanted = event.target.value.trim().toLowerCase();
  event.target.parentNode.querySelectorAll(".part").forEach((part, index) => {
    const name = part.querySelector("summary").textContent;
    const panels = [...part.querySelectorAll(".panels > svg")];
    const found = panels.filter(panel => `${panel.getAttribute("aria-label")} ${name.split(",")[0]}`.toLowerCase().includes(wanted));
    panels.forEach(panel => panel.style.display = found.includes(panel) ? "" : "none");
    part.hidden = found.length === 0;
    part.open = wanted !== "" || index === 0;
  });
}

document.body.addEventListener("pointermove", showValues);
document.body.addEventListener("pointerdown", showValues);
document.body.addEventListener("input", findPanels);
addEventListener("scroll", () => reading.hidden = true);
