// The finder, and the box that a joint moment opens. Every figure is looked up in data/; none is worked out here.
"use strict";

window.tablegen = (() => {
  const root = document.body.dataset.root;
  const loading = new Map();
  const arrivals = new Map();
  let book;

  // A page opened from a folder may not fetch, so a beam's data comes as a script that calls receive().
  function loadBeam(beam) {
    if (!loading.has(beam)) {
      loading.set(beam, new Promise((resolve, reject) => {
        arrivals.set(beam, resolve);
        document.head.append(Object.assign(document.createElement("script"), { src: `${root}data/beam-${beam}.js`, onerror: reject }));
      }));
    }
    return loading.get(beam);
  }

  const place = (at) => (at.column * book.grades.length + at.grade) * book.configurations.length + at.configuration;

  function jointAt(entry, at) {
    const values = entry.joints[place(at)];
    const joint = Object.fromEntries(book.fields.map((field, index) => [field, values[index]]));
    joint.rows = [];
    for (let index = book.fields.length; index < values.length; index += 2) {
      joint.rows.push([joint.rows.length + 1, values[index], book.components[values[index + 1]]]);
    }
    return { ...joint, note: book.notes[joint.note], connection: book.connections[entry.connection] };
  }

  function addRow(body, cells) {
    const row = body.insertRow();
    for (const cell of cells) row.insertCell().append(cell);
    return row;
  }

  function openJoint(entry, at) {
    const joint = jointAt(entry, at);
    const [grade, configuration] = [book.grades[at.grade], book.configurations[at.configuration]];
    const shown = {
      ...joint,
      members: `${book.beams[at.beam]} on ${book.columns[at.column]} ${grade}, ${configuration}`,
      governed_by: joint.rows.at(-1)[2],
      strength_class: book.classes[joint.strength_class],
      rotation_capacity: joint.rotation_capacity === 1 ? "yes, in a braced frame" : "not shown with these welds",
      hinge_legs: joint.hinge_flange_weld_mm === null ? "no weld would give it rotation capacity" :
        `flange ${joint.hinge_flange_weld_mm}, web ${joint.hinge_web_weld_mm} mm braced; ` +
        `${joint.unbraced_hinge_flange_weld_mm} and ${joint.unbraced_hinge_web_weld_mm} mm unbraced`,
      command: `tablegen check ${joint.connection.argument} --beam ${book.beamArguments[at.beam]} ` +
        `--column ${book.columnArguments[at.column]} ${book.options} --column-grade ${grade} ` +
        `--configuration ${configuration} -o sheet.pdf`,
    };
    const dialog = document.getElementById("joint");
    const title = Object.assign(document.createElement("a"), { href: root + joint.connection.page, textContent: joint.connection.label });
    dialog.querySelector("h2").replaceChildren(title);
    for (const node of dialog.querySelectorAll("[data-field]")) node.textContent = shown[node.dataset.field] ?? "";
    for (const node of dialog.querySelectorAll("[data-if-built]")) node.hidden = joint.moment_kNm === null;
    const body = dialog.querySelector("tbody");
    body.replaceChildren();
    for (const row of joint.rows) addRow(body, row);
    dialog.showModal();
  }

  function makeOpenable(table) {
    const body = table.tBodies[0];
    async function open(cell) {
      const at = {
        beam: book.beams.indexOf(cell.parentElement.cells[0].firstChild.textContent),
        column: cell.cellIndex - 1,
        grade: book.grades.indexOf(table.dataset.grade),
        configuration: book.configurations.indexOf(table.dataset.configuration),
      };
      const entries = await loadBeam(at.beam);
      openJoint(entries.find((entry) => book.connections[entry.connection].label === table.dataset.connection), at);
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

  // "1,200" might be a thousand or a decimal, and a minus sign might mean sagging: neither is guessed at.
  function readLoad(text) {
    const typed = text.trim();
    if (typed === "") return 0;
    return /^(\d+\.?\d*|\.\d+|\d+,\d\d?)$/.test(typed) ? Number(typed.replace(",", ".")) : NaN;
  }

  function workingJoints(entries, at, moment, shear) {
    const found = [];
    for (const entry of entries) {
      const level = entry.shears.findIndex((limit) => shear <= limit);
      const joint = jointAt(entry, at);
      const allowed = { moment: entry.moments[place(at)][level], shear: Math.min(joint.shear_kN, entry.shears.at(-1)) };
      if (allowed.moment > 0 && moment <= allowed.moment && shear <= allowed.shear) found.push({ entry, joint, allowed, level });
    }
    return found.sort((a, b) => a.entry.order - b.entry.order);
  }

  function startFinder(form) {
    const status = document.getElementById("status");
    const results = document.getElementById("results");
    let latest = 0;
    async function update() {
      const turn = ++latest;
      const at = Object.fromEntries(["beam", "column", "grade", "configuration"].map((name) => [name, form.elements[name].selectedIndex]));
      const [moment, shear] = ["moment", "shear"].map((name) => readLoad(form.elements[name].value));
      const asked = moment + shear > 0 && !Object.values(at).includes(-1);
      const entries = asked ? await loadBeam(at.beam).catch(() => null) : [];
      if (turn !== latest) return;
      const found = workingJoints(entries ?? [], at, moment, shear);
      const message = !asked ? "ask" : !entries ? "missing" : found.length ? "found" : "none";
      status.textContent = status.dataset[message] + (found[0]?.level > 0 ? ` ${status.dataset.high}` : "");
      results.parentElement.hidden = !found.length;
      results.tBodies[0].replaceChildren();
      for (const { entry, joint, allowed } of found) {
        const button = Object.assign(document.createElement("button"), { textContent: joint.connection.label, onclick: () => openJoint(entry, at) });
        const used = Math.ceil(100 * Math.max(moment / allowed.moment, shear / allowed.shear) - 1e-9);
        const cells = [button, `${used}%`, Math.floor(allowed.moment), Math.floor(allowed.shear), entry.mass.toFixed(1),
          `${joint.flange_weld_mm}, ${joint.web_weld_mm}`, joint.note];
        addRow(results.tBodies[0], cells).cells[0].className = "label";
      }
    }
    function readAddress() {
      for (const [name, value] of new URLSearchParams(location.hash.slice(1))) {
        const field = form.elements.namedItem(name);
        if (field) field.value = value;
      }
      update();
    }
    form.addEventListener("input", () => {
      history.replaceState(null, "", `#${new URLSearchParams(new FormData(form))}`);
      update();
    });
    form.addEventListener("submit", (event) => event.preventDefault());
    window.addEventListener("hashchange", readAddress);
    form.parentElement.hidden = false;
    readAddress();
  }

  return {
    receive: (beam, entries) => arrivals.get(beam)(entries),
    start(index) {
      book = index;
      document.querySelectorAll("table[data-connection]").forEach(makeOpenable);
      for (const node of document.querySelectorAll("[data-needs-script]")) node.hidden = false;
      const form = document.getElementById("finder");
      if (form) startFinder(form);
    },
  };
})();
