// The data that page_data.cpp embeds. The rows of all tables are numbered in one run, as items.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {number|string|null} Cell */
/** @typedef {{number: number, item: number, marks: number[]}} Pin */
/** @typedef {{name: string, isShare: boolean, isChange: boolean, cells: Cell[]}} Column */
/** @typedef {{colour: string, width: number, name: string, dashes: string}} Band */

/**
 * @typedef {object} Sheet
 * @property {string} name
 * @property {string} noun What one row is.
 * @property {boolean} isOneWay
 * @property {number} first The item of its first row.
 * @property {number} count
 * @property {Column[]} columns
 */

/**
 * One state of a layer. All lists but the last are by stroke.
 * @typedef {object} Frame
 * @property {boolean} isShare
 * @property {number[]} items
 * @property {number[]} bands
 * @property {(number|null)[]} values
 * @property {number[]} lanes
 * @property {(number|null)[]} nodeBands
 */

/**
 * @typedef {object} Layer
 * @property {string} name
 * @property {string} caption
 * @property {boolean} isPart It shows only the nodes that its strokes touch.
 * @property {Band[][]} scales Of the whole plan, and of a step.
 * @property {Frame[]} frames The whole plan, and then nothing or each step.
 */

/**
 * @typedef {object} PlanData
 * @property {string[]} names By node.
 * @property {Point[]} points By node, within the unit square.
 * @property {Sheet[]} sheets The links come first, and the nodes second.
 * @property {number[]} sources By item: a node, or -1.
 * @property {number[]} targets
 * @property {number[]} steps By item: the only step in which it exists, or 0.
 * @property {number[]} partStarts By item, and one more: where its parts start in `parts`.
 * @property {number[]} parts The items that others run over or consist of.
 * @property {number[]} alternates Protection routes, and routes of the earlier plan.
 * @property {Layer[]} layers
 * @property {string[]} stepNames From step 1 on.
 * @property {string} alternateNote How to read their dashes.
 * @property {Pin[]} pins
 */

/** @type {PlanData} */
const plan = JSON.parse(document.getElementById('plan')?.textContent ?? '');
const [linkSheet, nodeSheet] = plan.sheets;

/** @param {number} item */
function sheetOf(item) {
  return plan.sheets.find((sheet) => item < sheet.first + sheet.count) ?? linkSheet;
}

/** @param {number} item */
function isLink(item) {
  return item < linkSheet.count;
}

/** @param {number} item */
function partsOf(item) {
  return plan.parts.slice(plan.partStarts[item], plan.partStarts[item + 1]);
}

/**
 * Its nodes: two, one for a site, or none.
 * @param {number} item
 */
function endsOf(item) {
  return [...new Set([plan.sources[item], plan.targets[item]])].filter((node) => node >= 0);
}

/** @param {number} item */
function nameOf(item) {
  const sheet = sheetOf(item);
  const ends = endsOf(item).map((node) => plan.names[node]).join(sheet.isOneWay ? ' → ' : ' – ');
  const key = sheet.columns.find(
      ({name}) => ['id', 'index', 'mode', 'plan', 'role', 'period'].includes(name));
  const cell = (key ?? sheet.columns[0]).cells[item - sheet.first];
  if (!ends) return String(cell);
  return key && sheet !== linkSheet && sheet !== nodeSheet ? `${ends} (${cell})` : ends;
}

const figureFormat = new Intl.NumberFormat('en', {maximumSignificantDigits: 5});
const wholeFormat = new Intl.NumberFormat('en', {maximumFractionDigits: 0});

/**
 * As `readable` and `readable_share` of plan_reader.hpp write it.
 * @param {number} number
 * @param {boolean} [isShare]
 * @returns {string}
 */
function readable(number, isShare = false) {
  const size = Math.abs(number);
  if (isShare) {
    if (size > 1e-6 && size < 0.001) return `${(100 * number).toPrecision(1)}%`;
    const tenths = Math.round(1000 * number) + 0;
    return `${readable((number < 1 - 1e-6 ? Math.min(tenths, 999) : tenths) / 10)}%`;
  }
  if (size > 0 && size < 1e-4) return number.toExponential(2);
  return (size < 1e4 ? figureFormat : wholeFormat).format(number);
}

/**
 * @param {Column} column
 * @param {number} row
 */
function cellText(column, row) {
  const cell = column.cells[row];
  if (typeof cell !== 'number') return cell ?? '';
  if (column.name === 'index') return String(cell);
  return (column.isChange && cell > 0 ? '+' : '') + readable(cell, column.isShare);
}
