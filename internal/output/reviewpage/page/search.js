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
