// Search ignores case, accents and apostrophes. These letters have no accent that Unicode could take off.
const plainLetters = { ł: "l", ø: "o", đ: "d", ð: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };
const apostrophes = /['’‘ʼʻ`´′]/g;

function wordsOf(text) {
  const bare = text.replace(apostrophes, "").normalize("NFKD").toLowerCase().replace(/[\p{M}\p{Cf}]/gu, "");
  return bare.replace(/./gu, (letter) => plainLetters[letter] ?? letter).match(/[\p{L}\p{N}]+/gu) ?? [];
}

// O'Neill is found by "oneill" and by "neill".
const searchable = (text) => [...wordsOf(text), ...wordsOf(text.replace(apostrophes, " "))];

// A term matches at the start of a word, or anywhere in a script that is written without spaces.
const hasNoSpaces = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;
const matches = (term, word) => (hasNoSpaces.test(term) ? word.includes(term) : word.startsWith(term));
const hasAll = (terms, words) => terms.every((term) => words.some((word) => matches(term, word)));

const wordsOfCard = new Map(cards.map((card) => [card, searchable(card.dataset.words)]));
const wordsOfPerson = new Map(people.map((p) => [p, searchable(`${p.dataset.name} ${p.dataset.email}`)]));

const inAnyOrder = (text) => wordsOf(text).sort().join(" ");
const isCalled = (person, query) => inAnyOrder(person.dataset.name) === inAnyOrder(query);

// A query with an @ is the start of an email, or else a domain.
function hasEmail(person, query) {
  const email = person.dataset.email.toLowerCase();
  return query.startsWith("@") ? email.includes(query) : email.startsWith(query);
}

// Returns the people whom a query names, and the cards whose roles and places it names. The words of a query are never
// shared between the two, and a full name or an email finds nobody else.
function find(query) {
  if (query.includes("@")) return { named: people.filter((person) => hasEmail(person, query.toLowerCase())), whole: [] };
  const terms = wordsOf(query);
  if (terms.length === 0) return { named: [], whole: query ? [] : cards };
  const called = terms.length > 1 ? people.filter((person) => isCalled(person, query)) : [];
  if (called.length > 0) return { named: called, whole: [] };
  return {
    named: people.filter((person) => hasAll(terms, wordsOfPerson.get(person))),
    whole: cards.filter((card) => hasAll(terms, wordsOfCard.get(card))),
  };
}

// A card is shown whole or not at all, so that a choice for a group never reaches someone who is out of sight.
// This does not run on each choice: cards would move under the pointer.
function filter() {
  const query = byId("search").value.trim();
  const { named, whole } = find(query);
  const found = new Set([...named, ...whole.flatMap((card) => all(".person", card))]);
  const shown = new Set([...found].map(cardOf));
  for (const person of people) person.classList.toggle("found", named.includes(person));
  for (const card of cards) card.hidden = !shown.has(card) || (byId("undecided").checked && isDecided(card));
  const count = [...found].filter((person) => !cardOf(person).hidden).length;
  byId("matches").textContent = query ? `${countOfPeople(count)} found` : "";
  hideWhatHasNoCard();
}

function hideWhatHasNoCard() {
  for (const row of all("[data-cards]")) row.hidden = row.dataset.cards.split(" ").every((id) => byId(id).hidden);
  for (const group of all(".grid tbody")) group.hidden = !group.querySelector("[data-cards]:not([hidden])");
  for (const section of all("#people section")) section.hidden = !section.querySelector("article:not([hidden])");
  byId("nobody").hidden = cards.some((card) => !card.hidden);
}

function showAll({ undecidedOnly = false } = {}) {
  byId("search").value = "";
  byId("undecided").checked = undecidedOnly;
  filter();
}

// Moves the focus to the choice for a card, or for one person.
function goTo(cardOrPerson) {
  const card = cardOf(cardOrPerson);
  const isOneOfGroup = cardOrPerson.matches("details");
  if (isOneOfGroup) cardOrPerson.open = true;
  card.scrollIntoView();
  const choices = isOneOfGroup ? cardOrPerson : card.querySelector(".decide");
  (choices.querySelector(":checked") ?? choices.querySelector("input")).focus();
}

function goToFirstFound() {
  const first = document.querySelector("article:not([hidden]) .found") ?? cards.find((card) => !card.hidden);
  if (first) goTo(first);
}

// After the last undecided card comes the button that saves.
function goToUndecidedAfter(card) {
  const next = cards.slice(cards.indexOf(card) + 1).find((later) => !later.hidden && !isDecided(later));
  if (next) goTo(next);
  else byId("finish").focus();
}
