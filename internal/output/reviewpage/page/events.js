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
