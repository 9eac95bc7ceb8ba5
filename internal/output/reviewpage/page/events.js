const on = (id, type, listener) => byId(id).addEventListener(type, listener);
const isEnter = (event) => event.key === "Enter" && !event.isComposing;

document.querySelector("main").addEventListener("input", (event) => {
  if (event.target.dataset.field) enter(event.target);
});
on("people", "keydown", (event) => {
  if (!isEnter(event) || !event.target.dataset.field) return;
  event.preventDefault(); // a note is one paragraph
  if (event.target.closest(".decide")) goToUndecidedAfter(cardOf(event.target));
});

on("search", "input", filter);
on("search", "keydown", (event) => {
  if (isEnter(event)) goToFirstFound();
});
on("undecided", "change", filter);
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#c']");
  if (link && byId(link.hash.slice(1)).hidden) showAll();
});

on("save", "click", showSummary);
on("finish", "click", showSummary);
addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  event.preventDefault(); // the browser would save the page, without the decisions
  if (!document.querySelector("dialog[open]")) showSummary();
});
on("download", "click", download);
on("back", "click", goToMistake);
on("show-undecided", "click", () => {
  byId("summary").close();
  showAll({ undecidedOnly: true });
  goToFirstFound();
});

addEventListener("beforeprint", () => showAll());
addEventListener("beforeunload", (event) => {
  if (state.wouldBeLost) event.preventDefault();
});
addEventListener("pageshow", recall); // the Back button
addEventListener("storage", recall); // the same page in another tab
for (const control of all(".needs-script")) control.hidden = false;
recall();
