"use strict";
// The page reads in full without its script, which finds cards, keeps the choices and saves them.
// The script decides nothing about access. Its files are joined into one, and this file comes first.
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const countOfPeople = (n) => `${n} ${n === 1 ? "person" : "people"}`;

const review = document.body.dataset;
const cards = all("article");
const people = all(".person");
const fields = all("main [data-field]");
const cardOf = (person) => person.closest("article");
const nameOf = (person) => person.querySelector(".name").textContent;

// This is all that the manager has entered, by each field's data-field. The fields only show it, so that nothing
// which a browser puts back into them from another review can become a decision.
const state = { entered: {}, wouldBeLost: false };

const entered = (field) => state.entered[field] ?? "";
const ownDecision = (cardOrPerson) => entered(cardOrPerson.id);
const ownNote = (cardOrPerson) => entered(`${cardOrPerson.id}-note`).trim().replace(/\s+/g, " ");
const reviewer = () => entered("reviewer").trim();
const decisionOf = (person) => ownDecision(person) || ownDecision(cardOf(person));
const isDecided = (card) => all(".person", card).every(decisionOf);

// The card's note goes with the card's decision, and a person's own note is added to it.
function noteOf(person) {
  const card = cardOf(person);
  const followsCard = decisionOf(person) === ownDecision(card);
  return [followsCard ? ownNote(card) : "", ownNote(person)].filter(Boolean).join("; ");
}

function enter(field) {
  state.entered[field.dataset.field] = field.value;
  remember();
  showProgress();
}

// The browser keeps the choices under a key that only this very review has.
function remember() {
  try {
    localStorage.setItem(review.key, JSON.stringify(state.entered));
  } catch {
    state.wouldBeLost = true;
  }
}

function recall() {
  try {
    state.entered = JSON.parse(localStorage.getItem(review.key)) ?? state.entered;
  } catch {
    // This browser keeps nothing for files, and remember finds that out too.
  }
  for (const field of fields) {
    const value = entered(field.dataset.field);
    if (field.type === "radio") field.checked = field.value === value;
    else field.value = value;
  }
  showProgress();
}

function showProgress() {
  byId("count").textContent = `${people.filter(decisionOf).length} of ${people.length} decided`;
  byId("signed").textContent = reviewer();
  for (const card of cards) {
    card.classList.toggle("done", isDecided(card));
    card.querySelector(".written").textContent = ownNote(card);
  }
  for (const person of all("details.person")) person.querySelector(".own").textContent = ownWords(person);
}

// Says what was entered for one person of a group, so that it is seen and printed while their name is closed.
function ownWords(person) {
  const choice = ownDecision(person) && person.querySelector(`[value="${ownDecision(person)}"]`).parentElement;
  const parts = [choice && `Singled out: ${choice.textContent.trim()}.`, ownNote(person) && `Note: ${ownNote(person)}`];
  return parts.filter(Boolean).join(" ");
}
