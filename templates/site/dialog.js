// The box that shows one joint, from the finder or from a table of moments.
"use strict";

function fittingsOf({ entry, scheme }, at) {
  const place = `${book.columns[at.column]}|${book.grades[at.grade]}`;
  const onColumn = scheme ? book.schemes[scheme][place] : book.connections[entry.connection].fittings;
  return [onColumn, entry.onBeam].filter(Boolean).join(". ");
}

// The connection in full, as it is to be made.
function nameOf(option, cutLevel) {
  const { reversible } = book.connections[option.entry.connection];
  const stated = offerOf(option).name.split(" ").filter((word) => !/^(flange|web|compression)_weld=/.test(word));
  const welds = Object.entries(option.legs).filter(([part]) => part !== "compression" || !reversible);
  const columnTop = cutLevel ? [`column_top=${option.entry.above}`] : [];
  return [...stated, ...columnTop, ...welds.map(([part, leg]) => `${part}_weld=${legText(leg)}`)].join(" ");
}

function forcesFor(load) {
  if (!load) return "";
  const moment = load.sagging ? `-${load.moment} --hogging positive` : `${load.moment}${book.asksAxial ? " --hogging positive" : ""}`;
  return ` --moment ${moment} --shear ${load.shear}${load.axial ? ` --axial ${load.axial}` : ""}`;
}

function commandFor(option, name, at, load) {
  const column = isSplice(at) ? "" : ` --column ${book.columnArguments[at.column]} --column-grade ${book.grades[at.grade]} ` +
    `--configuration ${book.configurations[at.configuration]}`;
  const options = isSplice(at) ? book.options.replace(/ --k-wc \S+/, "") : book.options;
  // Where the legs have grown, a table rates the joint at the lesser of the two sets. Only the book's own legs show that.
  const [stated, enlarge] = option.exact ? [offerOf(option).name, " --enlarge-welds"] : [name, ""];
  return `tablegen check "${stated}" --beam ${book.beamArguments[at.beam]}${column} ${options}${forcesFor(load)}${enlarge} -o sheet.pdf --cut plates`;
}

function classesOf(joint) {
  return {
    governed_by: joint.rows.at(-1)[2],
    strength_class: book.classes[joint.strength_class],
    rotation_capacity: joint.rotation_capacity === 1 ? "yes, in a braced frame" : "not shown with these welds",
    hinge_legs: joint.hinge_flange_weld_mm === null ? "no weld would give it rotation capacity" :
      `flange ${legText(joint.hinge_flange_weld_mm)}, web ${joint.hinge_web_weld_mm} mm braced; ` +
      `${legText(joint.unbraced_hinge_flange_weld_mm)} and ${joint.unbraced_hinge_web_weld_mm} mm unbraced`,
  };
}

function openJoint(option, at, load) {
  const { entry, legs } = option;
  const [joint, offer] = [jointAt(entry, at), offerOf(option)];
  const built = !option.exact || joint.moment_kNm !== null;
  const atRoof = Boolean(load?.atRoof);
  const cutLevel = atRoof && offer.end === null;
  const name = nameOf(option, cutLevel);
  const column = isSplice(at) ? "" : ` on ${book.columns[at.column]} ${book.grades[at.grade]}`;
  const end = cutLevel ? entry.above : offer.end;
  const shown = {
    ...joint,
    ...classesOf(joint),
    name,
    reverse_weld_mm: legText(joint.reverse_weld_mm),
    members: `${book.beams[at.beam]}${column}, ${book.configurationNames[at.configuration]}`,
    verdict: load && `${loadInWords(at, load)} ${say("verdict", option)}`,
    conditions: book.conditions[at.configuration][Number(atRoof)],
    plate: entry.plate?.text,
    holes: entry.holes,
    welds: weldsInWords(option),
    fittings: fittingsOf(option, at) || "none",
    column_end: isSplice(at) ? "none" : end === null ? "runs on above the joint" : `ends ${end} above the top of the beam`,
    note: option.note,
    command: commandFor(option, name, at, load),
  };
  const dialog = document.getElementById("joint");
  dialog.querySelector("h2").replaceChildren(element("a", { href: root + book.connections[entry.connection].page, textContent: offer.title }));
  for (const node of dialog.querySelectorAll("[data-field]")) node.textContent = shown[node.dataset.field] ?? "";
  for (const node of dialog.querySelectorAll("[data-if-built]")) node.hidden = !built;
  dialog.querySelector("[data-if-plain]").hidden = !built || !option.exact;
  const body = dialog.querySelector("tbody");
  body.replaceChildren();
  for (const cells of joint.rows) body.insertRow().append(...cells.map((textContent) => element("td", { textContent })));
  if (built) {
    const mark = `${offer.label.split(" ")[0]}-${book.beams[at.beam]}`.replace(/[^A-Za-z0-9]+/g, "-");
    dialog.querySelector(".views").replaceChildren(...shop.views(entry, { ...offer, end }, !isSplice(at) && book.columnSizes[at.column], legs));
    Object.assign(document.getElementById("dxf"), { download: `${mark}.dxf`, href: `data:application/dxf,${encodeURIComponent(shop.dxf(entry.plate, mark))}` });
  }
  document.getElementById("copy").textContent = "Copy the command";
  dialog.showModal();
  dialog.scrollTop = 0;
}

function startDialog(dialog) {
  document.getElementById("print").onclick = () => window.print();
  document.getElementById("copy").onclick = async ({ target }) => {
    const code = dialog.querySelector("code");
    getSelection().selectAllChildren(code);
    const copied = await navigator.clipboard?.writeText(code.textContent).then(() => true, () => false) || document.execCommand("copy");
    target.textContent = copied ? "Copied" : "Selected: now copy it";
  };
}

// Lets each moment of a chapter's table open its joint, by a click or from the keyboard.
function makeOpenable(table) {
  const body = table.tBodies[0];
  async function open(cell) {
    const at = {
      beam: book.beams.indexOf(cell.parentElement.cells[0].firstChild.textContent),
      column: book.columns.indexOf(JSON.parse(table.dataset.columns)[cell.cellIndex - 1]),
      grade: book.grades.indexOf(table.dataset.grade),
      configuration: book.configurations.indexOf(table.dataset.configuration),
    };
    const { entries } = await loadBeam(at.beam);
    const entry = entries.find((listed) => offerOf({ entry: listed, scheme: 0 }).label === table.dataset.connection);
    openJoint(plainOption(entry, jointAt(entry, at)), at);
  }
  // One cell of each table is in the tab order; the arrow keys move it.
  function moveTo(cell) {
    body.querySelector("[tabindex]").removeAttribute("tabindex");
    cell.tabIndex = 0;
    cell.focus();
  }
  table.classList.add("openable");
  table.parentElement.removeAttribute("tabindex");
  body.querySelector("td").tabIndex = 0;
  body.addEventListener("click", ({ target }) => {
    if (target.matches("td")) { moveTo(target); open(target); }
  });
  body.addEventListener("keydown", (event) => {
    const cell = event.target;
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    const next = move && body.rows[cell.parentElement.sectionRowIndex + move[0]]?.cells[cell.cellIndex + move[1]];
    if (next?.matches("td")) moveTo(next);
    else if (event.key === "Enter" || event.key === " ") open(cell);
    else return;
    event.preventDefault();
  });
}
