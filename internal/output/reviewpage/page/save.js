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
