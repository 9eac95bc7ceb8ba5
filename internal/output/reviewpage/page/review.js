"use strict";
// The page reads in full without this. It finds cards, keeps the choices, and saves them. It decides nothing about access.
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const cards = all("article");
const people = all(".person");
const fields = all("main input");

// A person's own choice, if they were singled out, and otherwise that of their card.
const cardOf = (person) => person.closest("article").querySelector(".decide");
const chosen = (within) => within.querySelector(":checked")?.value ?? "";
const typed = (within) => within.querySelector(".note")?.value.trim() ?? "";
const decisionOf = (person) => chosen(person) || chosen(cardOf(person));
const noteOf = (person) => typed(person) || (chosen(person) ? "" : typed(cardOf(person)));
const nameOf = (person) => person.querySelector(".name").textContent;
const isDecided = (card) => all(".person", card).every(decisionOf);

function showProgress() {
  byId("count").textContent = `${people.filter(decisionOf).length} of ${people.length} decided`;
  byId("signed").textContent = byId("reviewer").value;
  for (const card of cards) card.classList.toggle("done", isDecided(card));
  for (const person of all("details.person")) person.firstElementChild.dataset.own = chosen(person);
}

// Choices are kept in the browser, under a key that only this very review has.
let wouldBeLost = false;

function remember() {
  const given = fields.filter((field) => field.value && (field.type !== "radio" || field.checked));
  try {
    localStorage.setItem(document.body.dataset.key, JSON.stringify(Object.fromEntries(given.map((f) => [f.name, f.value]))));
  } catch {
    wouldBeLost = true;
  }
}

function recall() {
  let kept = null;
  try {
    kept = JSON.parse(localStorage.getItem(document.body.dataset.key));
  } catch {
    // This browser keeps nothing for files, and remember finds that out too.
  }
  for (const field of kept ? fields : []) {
    const value = kept[field.name] ?? "";
    if (field.type === "radio") field.checked = field.value === value;
    else field.value = value;
  }
}

// A card is shown whole or not at all, so that a choice for a group never reaches someone who is out of sight.
// This does not run on each choice: cards would move under the pointer.
function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const textOf = (person) => all(".name, .email", person).map((part) => part.textContent).join(" ").toLowerCase();
  for (const card of cards) {
    const rest = words.filter((word) => !card.dataset.words.toLowerCase().includes(word));
    let fits = false;
    for (const person of all(".person", card)) {
      const text = textOf(person);
      fits ||= rest.every((word) => text.includes(word));
      person.classList.toggle("found", rest.length > 0 && rest.every((word) => text.includes(word)));
    }
    card.hidden = !fits || (byId("undecided").checked && isDecided(card));
  }
  for (const row of all("[data-cards]")) row.hidden = row.dataset.cards.split(" ").every((id) => byId(id).hidden);
  for (const group of all(".grid tbody")) group.hidden = !group.querySelector("[data-cards]:not([hidden])");
  for (const section of all("#people section")) section.hidden = !section.querySelector("article:not([hidden])");
  byId("nobody").hidden = cards.some((card) => !card.hidden);
}

function showAll() {
  byId("search").value = "";
  byId("undecided").checked = false;
  filter();
}

// Goes to the choice for the person whom the search found, or else to that for the whole card.
function goTo(card) {
  const found = card?.querySelector("details.found");
  if (found) found.open = true;
  card?.scrollIntoView();
  const choices = found ?? card?.querySelector(".decide");
  (choices?.querySelector(":checked") ?? choices?.querySelector("input"))?.focus();
}

// A spreadsheet would run a text that starts like a formula. permctl takes the apostrophe off again.
function cell(text) {
  const safe = /^[' ]*[=+\-@]/.test(text) ? "'" + text : text;
  return `"${safe.replaceAll('"', '""')}"`;
}

function save() {
  const { header, scope, file } = document.body.dataset;
  const reviewer = byId("reviewer").value.trim();
  const rows = people.map((p) => [p.dataset.before, decisionOf(p), cell(noteOf(p)), p.dataset.between, cell(reviewer), scope].join(","));
  const byteOrderMark = "\ufeff"; // without it, Excel does not read the file as UTF-8
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([byteOrderMark, [header, ...rows, ""].join("\r\n")], { type: "text/csv" }));
  link.download = file;
  link.click();
  wouldBeLost = false;

  const undecided = people.filter((person) => !decisionOf(person)).map(nameOf);
  const some = undecided.slice(0, 12).join(", ") + (undecided.length > 12 ? ` and ${undecided.length - 12} more` : "");
  byId("left").textContent = undecided.length ? `${undecided.length} still undecided: ${some}.` : "Everyone has a decision.";
  byId("show-undecided").hidden = !undecided.length;
  byId("unnamed").hidden = reviewer !== "";
  byId("saved").showModal();
}

byId("search").addEventListener("input", filter);
byId("search").addEventListener("keydown", (event) => {
  if (event.key === "Enter") goTo(cards.find((card) => !card.hidden));
});
byId("undecided").addEventListener("change", filter);
byId("save").addEventListener("click", save);
byId("show-undecided").addEventListener("click", () => {
  byId("search").value = "";
  byId("undecided").checked = true;
  filter();
});
document.querySelector("main").addEventListener("input", () => {
  remember();
  showProgress();
});
// Enter in a card's choice goes on to the next card that has none.
byId("people").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.closest(".decide")) return;
  const later = cards.slice(cards.indexOf(event.target.closest("article")) + 1);
  goTo(later.find((card) => !card.hidden && !isDecided(card)));
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#c']");
  if (link && byId(link.hash.slice(1)).hidden) showAll();
});
addEventListener("beforeprint", showAll);
addEventListener("beforeunload", (event) => wouldBeLost && event.preventDefault());
addEventListener("pageshow", showProgress);
addEventListener("storage", () => { // the same page in another tab
  recall();
  showProgress();
});
byId("tools").hidden = byId("who").hidden = false;
recall();
showProgress();
