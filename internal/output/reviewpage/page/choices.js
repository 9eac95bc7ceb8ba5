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
