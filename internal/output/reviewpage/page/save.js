// Saving has two steps: a dialog sums up the decisions, and its button writes the file.
const decided = (decision) => people.filter((person) => decisionOf(person) === decision);

function someNames(some, most = 5) {
  const names = some.slice(0, most).map(nameOf).join(", ");
  return some.length > most ? `${names} and ${some.length - most} more` : names;
}

const changesWithNoNote = () => decided("change").filter((person) => !noteOf(person));

function removesEveryAdmin() {
  const removed = decided("remove").filter((person) => "admin" in person.dataset);
  return removed.length > 0 && removed.length === Number(review.admins);
}

function showSummary() {
  for (const row of all("#tally [data-decision]")) {
    const some = decided(row.dataset.decision);
    row.querySelector("b").textContent = some.length;
    const names = row.querySelector(".names");
    if (names) names.textContent = someNames(some, "whole" in names.dataset ? Infinity : undefined);
  }
  byId("no-note").hidden = changesWithNoNote().length === 0;
  byId("no-note").querySelector(".names").textContent = someNames(changesWithNoNote());
  byId("no-admin").hidden = !removesEveryAdmin();
  byId("unnamed").hidden = reviewer() !== "";
  byId("show-undecided").hidden = decided("").length === 0;

  const hasMistake = !byId("no-note").hidden || !byId("no-admin").hidden;
  byId("download").textContent = hasMistake ? "Save anyway" : "Save the file";
  byId("download").classList.toggle("plain", hasMistake);
  byId("back").classList.toggle("plain", !hasMistake);
  byId("summary").showModal();
  byId(hasMistake ? "back" : "download").focus();
}

// Goes back to the first thing that the summary points out, if there is any.
function goToMistake() {
  byId("summary").close();
  const [person] = changesWithNoNote();
  if (person) {
    showAll();
    goTo(ownDecision(person) ? person : cardOf(person));
    document.activeElement.closest("fieldset").querySelector(".note").focus();
  } else if (!reviewer()) {
    byId("reviewer").focus();
  }
}

// A spreadsheet would run a text that starts like a formula. permctl takes the apostrophe off again.
function cell(text) {
  const safe = /^[' ]*[=+\-@]/.test(text) ? "'" + text : text;
  return `"${safe.replaceAll('"', '""')}"`;
}

function csv() {
  const row = (p) => [p.dataset.before, decisionOf(p), cell(noteOf(p)), p.dataset.between, cell(reviewer()), review.scope, p.dataset.after];
  const byteOrderMark = "\ufeff"; // without it, Excel does not read the file as UTF-8
  return byteOrderMark + [review.header, ...people.map((person) => row(person).join(",")), ""].join("\r\n");
}

// The name tells apart the files of different reviews, of different reviewers, and of each time that one is saved.
function fileName() {
  const short = (text) => wordsOf(text).join("-").slice(0, 40);
  const time = new Date().toTimeString().slice(0, 8).replaceAll(":", "");
  return ["decisions", review.date, short(review.only), short(reviewer()), time].filter(Boolean).join("-") + ".csv";
}

function download() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([csv()], { type: "text/csv" }));
  link.download = byId("file").textContent = fileName();
  link.click();
  state.wouldBeLost = false;
  byId("summary").close();
  byId("saved").showModal();
}
