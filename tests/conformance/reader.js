// A complete, strict Touchstone reader, over the parser that lark-js makes of touchstone.lark.
// It follows docs/format.md, whose headings the sections below repeat.
//
//     node reader.js PARSER.js FILE
//
// It prints the reading as the suite's JSON, or says what is wrong and exits with 1.

"use strict";

function need(condition, fault) {
  if (!condition) throw new Error(fault);
}

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const rises = (values) => values.every((value, k) => k === 0 || value > values[k - 1]);
const numbers = (tokens) => tokens.map((token) => Number(token.value));

// Lines

function linesOf(text, parser) {
  need(/^[\t\r\n -~]*$/.test(text), "a character is not printable ASCII");
  const tree = parser.parse(text.replace(/\r\n?/g, "\n"));
  const lines = tree.children.filter((line) => line.data !== "comment");
  return lines.map(({ data: kind, children }) => {
    if (kind !== "keyword" && kind !== "information") return { kind, words: children };
    const marks = children.filter((token) => token.type !== "TEXT" && token.value[0] === "[");
    need(marks.every((token) => token.column === 1), "a keyword is not in column 1");
    return { kind: children[0].type, words: children.slice(1) };
  });
}

// The option line

function optionsOf(line) {
  need(line?.kind === "option_line", "the option line is missing or out of place");
  const items = {};
  for (const item of line.words.slice(1)) {
    const kind = item.type ?? "R";
    need(!(kind in items), `the option line has more than one ${kind}`);
    items[kind] = kind === "R" ? numbers(item.children) : item.value.toUpperCase();
  }
  return {
    hertz: { HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9 }[items.UNIT ?? "GHZ"],
    parameter: items.PARAMETER ?? "S",
    format: items.FORMAT ?? "MA",
    r: items.R ?? [50],
  };
}

// Network data

function cutIntoPoints(rows, size) {
  const points = [];
  for (const row of rows) {
    if (!points.length || points.at(-1).length === size) points.push([]);
    points.at(-1).push(...row);
  }
  need(points.length > 0, "there is no network data");
  need(points.every((point) => point.length === size), `a point does not have ${size} numbers`);
  return points;
}

function checkLinesOfVersion1(rows, ports) {
  const rowSize = ports <= 2 ? 2 * ports ** 2 : 2 * ports;
  let done = 0; // of this point's values, without its frequency
  for (const row of rows) {
    const count = done === 0 ? row.length - 1 : row.length;
    const left = rowSize - (done % rowSize);
    const most = Math.min(left, 8);
    const fits = left === rowSize ? count === most : count <= most && count % 2 === 0;
    need(fits, "a line breaks in the wrong place");
    done = (done + count) % (2 * ports ** 2);
  }
}

function version1(lines) {
  const options = optionsOf(lines[0]);
  const rest = lines.filter((line) => line.kind !== "option_line");
  need(rest.every((line) => line.kind === "row"), "keywords need [Version] as the first line");
  const rows = rest.map((line) => numbers(line.words));
  const second = rows.findIndex((row, k) => k > 0 && row.length % 2 === 1);
  const size = sum(rows.slice(0, second < 0 ? rows.length : second).map((row) => row.length));
  const ports = Math.sqrt((size - 1) / 2);
  need(Number.isInteger(ports) && ports > 0, "the first point fits no port count");

  const drop = ports === 2 ? rows.findIndex((row, k) => k > 0 && row[0] <= rows[k - 1][0]) : -1;
  const noise = drop < 0 ? null : rows.splice(drop);
  checkLinesOfVersion1(rows, ports);
  need([1, ports].includes(options.r.length), "R does not have a value for each port");
  const references = range(ports).map((port) => options.r[port] ?? options.r[0]);
  const points = cutIntoPoints(rows, size);
  return { version: 1, options, ports, references, points, noise, matrix: "FULL", order: "21_12" };
}

// Version 2 keywords

const MARKERS = ["NETWORK_DATA", "NOISE_DATA", "END"];
const TAKES_LINES = { REFERENCE: "row", NETWORK_DATA: "row", NOISE_DATA: "row", MIXED_MODE_ORDER: "modes" };

// Each keyword's words, line by line, in the order of the file.
function keywordsOf(lines) {
  const keywords = new Map();
  let current;
  for (const { kind, words } of lines) {
    need(current !== "END", "something follows [End]");
    if (kind === "row" || kind === "modes") {
      need(TAKES_LINES[current] === kind, "a line belongs to no keyword");
      keywords.get(current).push(words);
    } else if (kind !== "option_line") {
      need(!keywords.has(kind), `${kind} appears twice`);
      keywords.set((current = kind), words.length ? [words] : []);
    }
  }
  return keywords;
}

function version2(lines) {
  const options = optionsOf(lines[1]);
  need(options.r.length === 1, "R has a list, which version 2 does not allow");
  const keywords = keywordsOf(lines);
  const names = [...keywords.keys()];
  const words = (name) => keywords.get(name)?.flat().map((token) => token.value.toUpperCase());
  const count = (name) => Number(words(name)?.[0] ?? NaN);
  const rows = (name) => keywords.get(name)?.map(numbers) ?? null;

  need(names[1] === "NUMBER_OF_PORTS", "[Number of Ports] must follow the option line");
  const ending = MARKERS.filter((name) => name !== "NOISE_DATA" || keywords.has(name));
  need(String(names.slice(-ending.length)) === String(ending), `the file must end in ${ending}`);
  const ports = count("NUMBER_OF_PORTS");
  need(ports > 0, "there are no ports");
  const order = words("TWO_PORT_DATA_ORDER")?.[0];
  need((ports === 2) === Boolean(order), "two-ports have a data order, and no others do");
  const matrix = words("MATRIX_FORMAT")?.[0] ?? "FULL";
  const size = matrix === "FULL" ? 2 * ports ** 2 + 1 : ports ** 2 + ports + 1;
  const points = cutIntoPoints(rows("NETWORK_DATA"), size);
  need(points.length === count("NUMBER_OF_FREQUENCIES"), "the count of points is wrong");
  const noise = rows("NOISE_DATA");
  if (noise || keywords.has("NUMBER_OF_NOISE_FREQUENCIES")) {
    need(noise?.length === count("NUMBER_OF_NOISE_FREQUENCIES"), "the noise count is wrong");
  }
  const references = words("REFERENCE")?.map(Number) ?? Array(ports).fill(options.r[0]);
  need(references.length === ports, "[Reference] does not have a value for each port");
  const modes = words("MIXED_MODE_ORDER");
  return { version: 2, options, ports, references, points, noise, matrix, order, modes };
}

// Values and normalisation

function complex(first, second, format) {
  if (format === "RI") return [first, second];
  const magnitude = format === "DB" ? 10 ** (first / 20) : first;
  const angle = (second * Math.PI) / 180;
  return [magnitude * Math.cos(angle), magnitude * Math.sin(angle)];
}

function factor({ version, options, references }, i, j) {
  if (version === 2 || options.parameter === "S") return 1;
  const power = (port) => ({ Z: 1, Y: -1, H: [1, -1][port], G: [-1, 1][port] })[options.parameter];
  return Math.sqrt(references[i] ** power(i) * references[j] ** power(j));
}

function matrixOf(point, file) {
  const { ports, matrix, order, options } = file;
  const entries = range(ports).map(() => []);
  let at = 1;
  for (const row of range(ports)) {
    for (const column of range(ports)) {
      if ((matrix === "LOWER" && column > row) || (matrix === "UPPER" && column < row)) continue;
      const [i, j] = ports === 2 && order === "21_12" ? [column, row] : [row, column];
      const value = complex(point[at], point[at + 1], options.format);
      entries[i][j] = value.map((part) => part * factor(file, i, j));
      if (matrix !== "FULL") entries[j][i] = entries[i][j];
      at += 2;
    }
  }
  return entries;
}

// Noise data

function noiseOf({ version, options, ports, points, noise }) {
  need(ports === 2, "only a two-port has noise data");
  need(noise.length > 0 && noise.every((row) => row.length === 5), "a noise row is five numbers");
  need(noise[0][0] <= points.at(-1)[0], "the noise data starts above the network data");
  need(rises(noise.map((row) => row[0])), "the noise frequencies do not rise");
  return {
    frequency: noise.map((row) => row[0] * options.hertz),
    nf_min_db: noise.map((row) => row[1]),
    gamma_opt: noise.map((row) => complex(row[2], row[3], "MA")),
    rn: noise.map((row) => row[4] * (version === 1 ? options.r[0] : 1)),
    z0: options.r[0],
  };
}

// Mixed mode

function modeReferences({ options, ports, references, modes }) {
  need("SYZ".includes(options.parameter), "mixed-mode data is S, Y or Z");
  need(modes.length === ports, "there must be a descriptor for each port");
  const parsed = modes.map((text) => ({
    letter: text[0],
    members: text.slice(1).split(",").map(Number).sort((a, b) => a - b),
  }));
  for (const port of range(ports).map((index) => index + 1)) {
    const holders = parsed.filter(({ members }) => members.includes(port));
    const letters = holders.map(({ letter }) => letter).sort().join("");
    const isPair = letters === "CD" && String(holders[0].members) === String(holders[1].members);
    need(letters === "S" || isPair, `port ${port} is not in one S, or in one D and one C`);
  }
  return parsed.map(({ letter, members }) => {
    const [r, partner = r] = members.map((port) => references[port - 1]);
    need(r === partner, "the ports of a pair have different references");
    return r * { S: 1, D: 2, C: 0.5 }[letter];
  });
}

function read(text, parser) {
  const lines = linesOf(text, parser);
  const file = lines[0]?.kind === "VERSION" ? version2(lines) : version1(lines);
  const { options, ports, references, points, noise, modes } = file;
  need([...options.r, ...references].every((r) => r > 0), "a resistance is not above zero");
  need(ports === 2 || !"HG".includes(options.parameter), "only a two-port has H or G");
  need(rises(points.map((point) => point[0])), "the frequencies do not rise");
  const z0 = (modes ? modeReferences(file) : references).map((r) => [r, 0]);
  return {
    parameter: options.parameter,
    frequency: points.map((point) => point[0] * options.hertz),
    data: points.map((point) => matrixOf(point, file)),
    z0: points.map(() => z0),
    noise: noise && noiseOf(file),
    mixed_mode: modes ?? null,
  };
}

module.exports = { read };

if (require.main === module) {
  const [parserPath, path] = process.argv.slice(2);
  const parser = require(require("path").resolve(parserPath)).get_parser();
  const text = require("fs").readFileSync(path, "latin1");
  try {
    console.log(JSON.stringify(read(text, parser)));
  } catch (error) {
    const place = error.line ? `line ${error.line} does not fit the grammar` : error.message;
    console.error(`${path}: ${place}`);
    process.exitCode = 1;
  }
}
