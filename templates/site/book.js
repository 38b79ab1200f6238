// The book's data, for the finder and the dialog. Every resistance is looked up in data/; none is worked out here.
// `at` says where a joint is: its beam, column, grade and configuration, each as its place in the book's list.
"use strict";

const root = document.body.dataset.root;
const loading = new Map();
const arrivals = new Map();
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
  return { ...joint, note: book.notes[joint.note], noteBesideLegs: book.notesBesideLegs[joint.note], allowed: entry.moments[row] };
}

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const say = (key, values = {}) => book.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const offerOf = ({ entry, scheme }) => book.connections[entry.connection].offers[scheme];

const legText = (leg) => (leg === 0 ? "butt" : leg);

function weldsInWords({ entry, legs }) {
  const [top, bottom] = book.connections[entry.connection].turned ? [legs.compression, legs.flange] : [legs.flange, legs.compression];
  return say("welds", { top: legText(top), web: legs.web, bottom: legText(bottom) });
}

// A connection on a plain column that runs on, with the legs that this joint needs.
function plainOption(entry, joint) {
  const { reversible, leg } = book.connections[entry.connection];
  const legs = { flange: joint.flange_weld_mm, web: joint.web_weld_mm, compression: reversible ? joint.flange_weld_mm : leg };
  return { entry, scheme: 0, legs, exact: true, mass: entry.mass, note: joint.moment_kNm === null ? joint.note : joint.noteBesideLegs };
}

window.tablegen = {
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
