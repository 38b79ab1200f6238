// The finder: from members and a load to the connections that work, or to the check that fails.
"use strict";

// "1,200" might be a thousand or a decimal, and a minus sign might mean sagging: neither is guessed at.
function readLoad(text) {
  const typed = text.trim();
  if (typed === "") return 0;
  return /^(\d+\.?\d*|\.\d+|\d+,\d\d?)$/.test(typed) ? Number(typed.replace(",", ".")) : NaN;
}

// The load as the form gives it, with compression positive. Instead it is the words to show, if it cannot be used.
function loadOf(form, at) {
  const [moment, shear, compression, tension] = ["moment", "shear", "compression", "tension"].map((name) => readLoad(form.elements[name]?.value ?? ""));
  const [direction, roof] = [form.elements.direction?.value ?? "hogging", form.elements.roof?.value ?? "no"];
  if (!(moment + shear + compression + tension > 0) || !direction || !roof || Object.values(at).includes(-1)) return say(book.asksAxial ? "ask_axial" : "ask");
  if (compression && tension) return say("both_axial");
  return { moment, shear, axial: compression - tension, sagging: direction === "sagging", atRoof: roof === "yes" && !isSplice(at) };
}

function loadInWords(at, { moment, shear, axial, sagging, atRoof }) {
  return say("load", {
    moment,
    shear,
    direction: sagging ? "sagging" : "hogging",
    axial: say(axial > 0 ? "compression" : axial < 0 ? "tension" : "no_axial", { force: Math.abs(axial) }),
    roof: book.asksRoof && !isSplice(at) ? say(atRoof ? "at_roof" : "not_at_roof") : "",
  });
}

// Which of the book's sets of answers covers the load; -1 if its axial force is past them all. See offers.py.
function answersFor(beam, { axial, sagging, atRoof }) {
  if (!book.asksAxial) return Number(atRoof);
  const step = beam.axialForces.findIndex((force) => Math.min(force, 0) <= axial && axial <= Math.max(force, 0));
  return step < 0 ? -1 : (2 * atRoof + sagging) * beam.axialForces.length + step;
}

function offersAt(beam, at, answers) {
  const options = [];
  for (let row = beam.starts[`${answers}|${placeOf(at)}`]; beam.offers[row]; row++) {
    const offer = Object.fromEntries(book.offerFields.map((field, index) => [field, beam.offers[row][index]]));
    if (offer.answers !== answers || offer.place !== placeOf(at)) break;
    const [flange, web, compression] = beam.legs[offer.entry];
    const entry = beam.entries.find((listed) => listed.connection === offer.entry);
    options.push({ ...offer, entry, legs: { flange, web, compression }, note: book.offerNotes[offer.note] });
  }
  return options;
}

const risesAlongHaunch = (at, load) => isSplice(at) || load.sagging;

// The moment in the beam where its haunch ends, as in methods/sharp_end.py.
function momentAtSharpEnd({ run }, at, load) {
  const { moment, shear } = load;
  if (risesAlongHaunch(at, load)) return moment + shear * run;
  return Math.max(moment - book.leastMeanShear * shear * run, shear * run - moment);
}

// The option, with its worst check and the share of it that the load uses.
function checked(option, at, load) {
  const checks = [["moment", load.moment, option.moment], ["shear", load.shear, option.shear]];
  if (option.entry.run) checks.push(["sharp_end", momentAtSharpEnd(option.entry, at, load), option.sharp_end]);
  const [check, demand, limit] = checks.reduce((worst, next) => (next[1] / next[2] > worst[1] / worst[2] ? next : worst));
  const found = { ...option, check, demand, limit, used: demand / limit };
  if (!option.entry.run) return { ...found, resists: say("resists", { moment: Math.floor(option.moment), shear: Math.floor(option.shear) }) };
  const along = load.shear * option.entry.run;
  const most = Math.min(option.moment, option.sharp_end + (risesAlongHaunch(at, load) ? -along : book.leastMeanShear * along));
  return { ...found, resists: say("resists_haunched", { moment: Math.floor(most), shear: load.shear }) };
}

// The number of the step of shear that covers the load; -1 if the beam fails in shear.
const shearStep = (beam, load) => beam.entries[0].shears.findIndex((limit) => load.shear <= limit);

// Every option at that place, in the order of selection.
function optionsAt(beam, at, load) {
  const [answers, step] = [answersFor(beam, load), shearStep(beam, load)];
  const isExact = (entry) => answers === 0 && book.connections[entry.connection].plainFloor;
  const options = offersAt(beam, at, answers).filter((option) => option.scheme || !isExact(option.entry));
  for (const entry of beam.entries.filter(isExact)) {
    const joint = jointAt(entry, at);
    if (joint?.allowed[step] > 0) options.push({ ...plainOption(entry, joint), moment: joint.allowed[step], shear: Math.min(joint.shear_kN, entry.shears[step]) });
  }
  options.sort((a, b) => (a.scheme || b.scheme ? Math.sign(a.scheme) - Math.sign(b.scheme) : a.entry.order - b.entry.order));
  return options.map((option) => checked(option, at, load));
}

const works = (option) => option.used <= 1;

function heavierColumn(beam, at, load) {
  const mass = (column) => book.columnSizes[column][3];
  // The same serial size comes first, then a larger, and a smaller last.
  const serialOrder = (column) => [0, 1, -1].indexOf(Math.sign(book.columnSizes[column][4] - book.columnSizes[at.column][4]));
  const heavier = isSplice(at) ? [] : [...book.columns.keys()].filter((column) => mass(column) > mass(at.column)).sort((a, b) => serialOrder(a) - serialOrder(b) || mass(a) - mass(b));
  for (const plainOnly of [true, false]) {
    for (const column of heavier) {
      const found = optionsAt(beam, { ...at, column }, load).find((option) => works(option) && !(plainOnly && option.scheme));
      if (found) return say("heavier", { column: book.columns[column], name: offerOf(found).title });
    }
  }
  return "";
}

// Why nothing works, and what might: a list of sentences.
function whyNot(beam, at, load, options) {
  const step = shearStep(beam, load);
  if (step < 0) return [say("beam_shear", { limit: Math.floor(beam.entries[0].shears.at(-1)) })];
  if (answersFor(beam, load) < 0) return [say("too_much_axial", { force: Math.max(...beam.axialForces.map((force) => force * Math.sign(load.axial))) })];
  const hasHaunch = options.some((option) => option.entry.run);
  if (!hasHaunch && load.moment > beam.moments[step]) return [say("beam_moment", { limit: Math.floor(beam.moments[step]) })];
  if (!options.length) return [say("absent"), heavierColumn(beam, at, load), say("search")];
  const nearest = options.reduce((best, option) => (option.used < best.used ? option : best));
  return [
    say("none", { name: offerOf(nearest).title }),
    say(`fails_${nearest.check}`, { demand: Math.ceil(nearest.demand), limit: Math.floor(nearest.limit) }),
    nearest.check === "sharp_end" && !load.shear ? say("check_shear") : "",
    heavierColumn(beam, at, load),
    say("search"),
  ];
}

function resultItem(option, at, load) {
  const figures = say("figures", {
    plate: [option.entry.plate.text, option.entry.haunch].filter(Boolean).join(", "),
    resists: option.resists,
    used: Math.ceil(100 * option.used - 1e-9),
    legs: weldsInWords(option),
    mass: option.mass,
  });
  const item = element("li");
  item.append(element("button", { textContent: offerOf(option).title, onclick: () => openJoint(option, at, load) }), figures);
  item.append(element("small", { textContent: option.note ?? "" }));
  return item;
}

// The options to list, and the words above them.
function outcome(beam, at, load) {
  const options = optionsAt(beam, at, load);
  const working = options.filter(works);
  const plain = working.filter((option) => !option.scheme);
  const high = shearStep(beam, load) > 0 ? say("high") : "";
  const sentences = working.length ? [say(plain.length ? "found" : "strengthened"), high] : whyNot(beam, at, load, options);
  return [plain.length ? plain : working, [loadInWords(at, load), ...sentences].filter(Boolean).join(" ")];
}

function startFinder(form) {
  const [status, conditions, results, beamPage] = ["status", "conditions", "results", "beam-page"].map((id) => document.getElementById(id));
  let latest = 0;
  async function update() {
    const turn = ++latest;
    const at = Object.fromEntries(["beam", "column", "grade", "configuration"].map((name) => [name, form.elements[name]?.selectedIndex ?? 0]));
    for (const name of ["column", "grade", "roof"]) if (form.elements[name]) form.elements[name].disabled = isSplice(at);
    const load = loadOf(form, at);
    const asked = typeof load !== "string";
    const beam = asked ? await loadBeam(at.beam).catch(() => null) : null;
    if (turn !== latest) return;
    const [found, words] = beam ? outcome(beam, at, load) : [[], asked ? say("missing") : load];
    status.textContent = words;
    conditions.hidden = results.hidden = !found.length;
    conditions.lastChild.textContent = found.length ? book.conditions[at.configuration][Number(load.atRoof)] : "";
    results.replaceChildren(...found.map((option) => resultItem(option, at, load)));
    beamPage.hidden = !book.beamPages[at.beam];
    Object.assign(beamPage.firstChild, { href: root + book.beamPages[at.beam], textContent: say("beam_page", { beam: book.beams[at.beam] }) });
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
