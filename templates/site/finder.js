// The finder, and the box that a joint opens. Every resistance is looked up in data/; none is worked out here.
"use strict";

window.tablegen = (() => {
  const root = document.body.dataset.root;
  const loading = new Map();
  const arrivals = new Map();
  const LEAST_MEAN_SHEAR = 0.75; // along a haunch, as in the relief that the data gives
  let book;

  // A page opened from a folder may not fetch, so a beam's data comes as a script that calls receive().
  function loadBeam(beam) {
    const file = book.beamFiles[beam];
    if (!loading.has(file)) {
      loading.set(file, new Promise((resolve, reject) => {
        arrivals.set(file, resolve);
        document.head.append(Object.assign(document.createElement("script"), { src: `${root}data/beam-${file}.js`, onerror: reject }));
      }));
    }
    return loading.get(file);
  }

  const isSplice = (at) => ["splice", "apex"].includes(book.configurations[at.configuration]);

  function placeOf(at) {
    const column = isSplice(at) ? ["none", "none"] : [book.columns[at.column], book.grades[at.grade]];
    return book.places.indexOf([...column, book.configurations[at.configuration]].join("|"));
  }

  // The joint with its column plain; undefined where this connection is not tabulated there.
  function jointAt(entry, at) {
    const row = book.grids[book.connections[entry.connection].grid].indexOf(placeOf(at));
    const values = entry.joints[row];
    if (!values) return undefined;
    const joint = Object.fromEntries(book.fields.map((field, index) => [field, values[index]]));
    joint.rows = [];
    for (let index = book.fields.length; index < values.length; index += 2) {
      joint.rows.push([joint.rows.length + 1, values[index], book.components[values[index + 1]]]);
    }
    return { ...joint, note: book.notes[joint.note], allowed: entry.moments[row] };
  }

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const offerOf = ({ entry, way }) => book.connections[entry.connection].offers[way];

  function legsOf({ entry, legs: [flange, web] }) {
    const connection = book.connections[entry.connection];
    return { flange, web, compression: connection.reversible ? flange : connection.leg };
  }

  function fittingsOf({ entry, way }, at) {
    const onColumn = way ? book.ways[way][`${book.columns[at.column]}|${book.grades[at.grade]}`] : book.connections[entry.connection].own;
    return [onColumn, entry.onBeam].filter(Boolean).join(". ");
  }

  function commandFor(name, at, load) {
    const column = isSplice(at) ? "" : ` --column ${book.columnArguments[at.column]} --column-grade ${book.grades[at.grade]} ` +
      `--configuration ${book.configurations[at.configuration]}`;
    const options = isSplice(at) ? book.options.replace(/ --k-wc \S+/, "") : book.options;
    const forces = load ? ` --moment ${load.moment} --shear ${load.shear}` : "";
    return `tablegen check "${name}" --beam ${book.beamArguments[at.beam]}${column} ${options}${forces} -o sheet.pdf --cut plates`;
  }

  function openJoint(option, at, load) {
    const { entry, way } = option;
    const [joint, offer, legs] = [jointAt(entry, at), offerOf(option), legsOf(option)];
    const built = way > 0 || joint.moment_kNm !== null;
    const stated = offer.name.split(" ").filter((word) => !/^(flange|web|compression)_weld=/.test(word));
    const welds = Object.entries(legs).filter(([part]) => part !== "compression" || !book.connections[entry.connection].reversible);
    const name = [...stated, ...welds.map(([part, leg]) => `${part}_weld=${leg}`)].join(" ");
    const column = isSplice(at) ? "" : ` on ${book.columns[at.column]} ${book.grades[at.grade]}`;
    const shown = {
      ...joint,
      name,
      members: `${book.beams[at.beam]}${column}, ${book.configurations[at.configuration]}`,
      verdict: load && `Resists ${Math.floor(option.moment)} kNm and ${Math.floor(option.shear)} kN, under ${load.moment} kNm and ${load.shear} kN.`,
      plate: entry.plate?.text,
      holes: entry.holes,
      welds: `tension flange ${legs.flange}, web ${legs.web}, compression flange ${legs.compression} mm`,
      fittings: fittingsOf(option, at) || "none",
      governed_by: joint.rows.at(-1)[2],
      strength_class: book.classes[joint.strength_class],
      rotation_capacity: joint.rotation_capacity === 1 ? "yes, in a braced frame" : "not shown with these welds",
      hinge_legs: joint.hinge_flange_weld_mm === null ? "no weld would give it rotation capacity" :
        `flange ${joint.hinge_flange_weld_mm}, web ${joint.hinge_web_weld_mm} mm braced; ` +
        `${joint.unbraced_hinge_flange_weld_mm} and ${joint.unbraced_hinge_web_weld_mm} mm unbraced`,
      note: option.note,
      // Where the legs have grown, the joint is rated at the lesser of the two sets, as in the book.
      command: `${commandFor(offer.name, at, load)} --enlarge-welds`,
    };
    const dialog = document.getElementById("joint");
    dialog.querySelector("h2").replaceChildren(element("a", { href: root + book.connections[entry.connection].page, textContent: offer.label }));
    for (const node of dialog.querySelectorAll("[data-field]")) node.textContent = shown[node.dataset.field] ?? "";
    for (const node of dialog.querySelectorAll("[data-if-built]")) node.hidden = !built;
    dialog.querySelector("[data-if-plain]").hidden = !built || way > 0;
    const body = dialog.querySelector("tbody");
    body.replaceChildren();
    for (const cells of joint.rows) body.insertRow().append(...cells.map((textContent) => element("td", { textContent })));
    if (built) {
      const mark = `${offer.label.split(" ")[0]}-${book.beams[at.beam]}`.replace(/[^A-Za-z0-9]+/g, "-");
      dialog.querySelector(".views").replaceChildren(...shop.views(entry, offer, !isSplice(at) && book.columnSizes[at.column], legs));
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

  const plainOption = (entry, joint) => ({ entry, way: 0, legs: [joint.flange_weld_mm, joint.web_weld_mm], note: joint.note });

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
      const entry = entries.find((own) => offerOf({ entry: own, way: 0 }).label === table.dataset.connection);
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

  // "1,200" might be a thousand or a decimal, and a minus sign might mean sagging: neither is guessed at.
  function readLoad(text) {
    const typed = text.trim();
    if (typed === "") return 0;
    return /^(\d+\.?\d*|\.\d+|\d+,\d\d?)$/.test(typed) ? Number(typed.replace(",", ".")) : NaN;
  }

  // Every option at that place, in the order of selection, with the share of it that the load uses.
  function optionsAt(beam, at, { moment, shear }) {
    const level = beam.entries[0].shears.findIndex((limit) => shear <= limit);
    const options = [];
    for (const entry of [...beam.entries].sort((a, b) => a.order - b.order)) {
      const joint = jointAt(entry, at);
      if (joint) options.push({ ...plainOption(entry, joint), moment: joint.allowed[level], shear: joint.shear_kN });
    }
    for (const [connection, way, own, ownShear, note, ...legs] of beam.strengthened[placeOf(at)] ?? []) {
      const entry = beam.entries.find((candidate) => candidate.connection === connection);
      options.push({ entry, way, legs, moment: own * beam.shares[level], shear: ownShear, note: beam.notes[note] });
    }
    for (const option of options) {
      const { perShear, relief, shears, connection } = option.entry;
      const atSharpEnd = Math.max(moment - shear * relief, (shear * relief) / LEAST_MEAN_SHEAR - moment);
      option.shear = Math.min(option.shear, shears.at(-1));
      option.beamFails = !(shear <= shears.at(-1) && (book.connections[connection].haunched ? atSharpEnd : moment) <= beam.moments[level]);
      option.used = Math.max((moment + shear * perShear) / option.moment, shear / option.shear);
    }
    return { level, options: options.filter((option) => level < 0 || option.moment > 0) };
  }

  const works = (option) => option.used <= 1 && !option.beamFails;

  function cure(beam, at, load, options, words) {
    if (!options.length) return `${words.absent} ${words.search}`;
    if (options.every((option) => option.beamFails)) return words.beam;
    const nearest = options.filter((option) => !option.beamFails).reduce((best, option) => (option.used < best.used ? option : best));
    const text = `${words.none} The nearest is ${offerOf(nearest).label}, with ${Math.floor(nearest.moment)} kNm and ${Math.floor(nearest.shear)} kN.`;
    const mass = (column) => book.columnSizes[column][3];
    const heavier = isSplice(at) ? [] : [...book.columns.keys()].filter((column) => mass(column) > mass(at.column)).sort((a, b) => mass(a) - mass(b));
    for (const plainOnly of [true, false]) {
      for (const column of heavier) {
        const found = optionsAt(beam, { ...at, column }, load).options.find((option) => works(option) && !(plainOnly && option.way));
        if (found) return `${text} The next column that works is ${book.columns[column]}, with ${offerOf(found).label}. ${words.search}`;
      }
    }
    return `${text} ${words.search}`;
  }

  function resultItem(option, at, load) {
    const legs = Object.values(legsOf(option)).join("/");
    const parts = [option.entry.plate.text, option.entry.haunch].filter(Boolean).join(", ");
    const figures = `${parts} · ${Math.floor(option.moment)} kNm, ${Math.floor(option.shear)} kN · ` +
      `${Math.ceil(100 * option.used - 1e-9)}% used · welds ${legs} · ${option.entry.mass.toFixed(1)} kg`;
    const item = element("li");
    item.append(element("button", { textContent: offerOf(option).label, onclick: () => openJoint(option, at, load) }), figures);
    item.append(element("small", { textContent: option.note ?? "" }));
    return item;
  }

  function startFinder(form) {
    const [status, results, beamPage] = ["status", "results", "beam-page"].map((id) => document.getElementById(id));
    const words = status.dataset;
    let latest = 0;
    async function update() {
      const turn = ++latest;
      const at = Object.fromEntries(["beam", "column", "grade", "configuration"].map((name) => [name, form.elements[name]?.selectedIndex ?? 0]));
      const load = Object.fromEntries(["moment", "shear"].map((name) => [name, readLoad(form.elements[name].value)]));
      for (const name of ["column", "grade"]) if (form.elements[name]) form.elements[name].disabled = isSplice(at);
      const asked = load.moment + load.shear > 0 && !Object.values(at).includes(-1);
      const beam = asked ? await loadBeam(at.beam).catch(() => null) : null;
      if (turn !== latest) return;
      const { level, options } = beam ? optionsAt(beam, at, load) : { options: [] };
      const working = options.filter(works);
      const plain = working.filter((option) => !option.way);
      const found = plain.length ? plain : working;
      const outcome = () => (found.length ? words[plain.length ? "found" : "strengthened"] : cure(beam, at, load, options, words));
      status.textContent = !asked ? words.ask : !beam ? words.missing : outcome() + (level > 0 ? ` ${words.high}` : "");
      results.hidden = !found.length;
      results.replaceChildren(...found.map((option) => resultItem(option, at, load)));
      beamPage.hidden = !book.beamPages[at.beam];
      Object.assign(beamPage.firstChild, { href: root + book.beamPages[at.beam], textContent: `Every plate and column for ${book.beams[at.beam]}` });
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
    receive: (file, data) => arrivals.get(file)(data),
    start(index) {
      book = index;
      document.querySelectorAll("table[data-connection]").forEach(makeOpenable);
      for (const node of document.querySelectorAll("[data-needs-script]")) node.hidden = false;
      const form = document.getElementById("finder");
      if (form) startFinder(form);
      startDialog(document.getElementById("joint"));
    },
  };
})();
