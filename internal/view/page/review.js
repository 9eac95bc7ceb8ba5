"use strict";
// The page reads in full without this. It adds a search, a count, and saving the decisions.
const byId = (id) => document.getElementById(id);
const people = [...document.querySelectorAll("article")];
const decisionOf = (person) => person.querySelector(":checked")?.value ?? "";
let unsaved = false;

function count() {
  byId("count").textContent = `${people.filter(decisionOf).length} of ${people.length} decided`;
}

function search() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  for (const person of people) {
    const text = (person.querySelector(".who").textContent + " " + person.querySelector(".role").textContent).toLowerCase();
    person.hidden = !words.every((word) => text.includes(word));
  }
  for (const row of document.querySelectorAll("[data-for]")) row.hidden = byId(row.dataset.for).hidden;
  for (const group of document.querySelectorAll(".map tbody")) group.hidden = !group.querySelector("[data-for]:not([hidden])");
  byId("nobody").hidden = people.some((person) => !person.hidden);
}

// A spreadsheet would run a note that starts like a formula. permctl takes the apostrophe off again.
function cell(text) {
  const safe = /^[' ]*[=+\-@]/.test(text) ? "'" + text : text;
  return `"${safe.replaceAll('"', '""')}"`;
}

function save() {
  const rows = people.map((person) => [person.dataset.csv, decisionOf(person), cell(person.querySelector(".note").value.trim())].join(","));
  const byteOrderMark = "\ufeff"; // without it, Excel does not read the file as UTF-8
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([byteOrderMark, [document.body.dataset.header, ...rows, ""].join("\r\n")], { type: "text/csv" }));
  link.download = document.body.dataset.file;
  link.click();
  unsaved = false;
}

function endSearch() {
  byId("search").value = "";
  search();
}

byId("search").addEventListener("input", search);
byId("search").addEventListener("keydown", (event) => {
  if (event.key === "Enter") people.find((person) => !person.hidden)?.focus();
});
byId("save").addEventListener("click", save);
byId("people").addEventListener("input", () => {
  unsaved = true;
  count();
});
document.addEventListener("click", (event) => {
  const target = event.target.closest("a[href^='#m']");
  if (target && byId(target.hash.slice(1))?.hidden) endSearch();
});
addEventListener("beforeprint", endSearch);
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
addEventListener("pageshow", count);
byId("tools").hidden = false;
count();
