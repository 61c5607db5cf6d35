// What an item runs over, what runs over it, and so what to light when it is selected.

/**
 * @typedef {object} Highlight
 * @property {number} item
 * @property {Set<number>} items Everything that is lit.
 * @property {Map<number, number>} links How many of the lit routes cross each.
 * @property {Set<number>} alternates The links of protection routes, or of the earlier plan's.
 * @property {Set<number>} stops The nodes where its own routes start, change lightpath and end.
 */

const alternateItems = new Set(plan.alternates);

/** @type {number[][]|undefined} */
let usersByItem;

/**
 * The items that have this one as a part. They are indexed on first use, so the page opens sooner.
 * @param {number} item
 */
function usersOf(item) {
  if (!usersByItem) {
    usersByItem = plan.sources.map(() => []);
    for (let user = 0; user < usersByItem.length; ++user) {
      for (const used of partsOf(user)) usersByItem[used].push(user);
    }
  }
  return usersByItem[item];
}

/**
 * @param {number} item
 * @param {number} step 0 for the whole plan.
 */
function existsIn(item, step) {
  return step === 0 || plan.steps[item] === 0 || plan.steps[item] === step;
}

/**
 * Everything that following `next` reaches from an item.
 * @param {number} item
 * @param {(item: number) => number[]} next
 * @param {number} step
 */
function reachedFrom(item, next, step) {
  const reached = new Set([item]);
  for (const each of reached) {
    for (const other of next(each)) {
      if (existsIn(other, step)) reached.add(other);
    }
  }
  return [...reached].slice(1);
}

/**
 * @param {number} node
 * @param {number} step
 */
function endingAt(node, step) {
  const endsHere = (/** @type {number} */ item) =>
      plan.sources[item] === node || plan.targets[item] === node;
  return [...plan.sources.keys()].filter((item) => endsHere(item) && existsIn(item, step));
}

/**
 * By table, the items that a selected one leads to.
 * @param {number} item
 * @param {number} step
 */
function relativesOf(item, step) {
  const related = new Set(sheetOf(item) === nodeSheet ? endingAt(plan.sources[item], step) : [
    ...endsOf(item).map((node) => nodeSheet.first + node),
    ...reachedFrom(item, partsOf, step),
    ...reachedFrom(item, usersOf, step),
  ]);
  if (isLink(item)) {
    // Parallel links, and the other direction where that has a row of its own.
    const ends = endsOf(item);
    for (let link = 0; link < linkSheet.count; ++link) {
      if (ends.includes(plan.sources[link]) && ends.includes(plan.targets[link])) related.add(link);
    }
  }
  related.delete(item);
  return plan.sheets
      .map((sheet) => ({sheet, items: [...related].filter((each) => sheetOf(each) === sheet)}))
      .filter(({items}) => items.length > 0);
}

/**
 * A link lights the routes that cross it, a node those that end there, and all else its own.
 * @param {number} item
 * @param {number} step
 * @returns {Highlight}
 */
function highlightOf(item, step) {
  /** @type {Highlight} */
  const lit = {
    item,
    items: new Set([item]),
    links: new Map(),
    alternates: new Set(),
    stops: new Set(endsOf(item))
  };
  const isNode = sheetOf(item) === nodeSheet;
  const hasOwnRoutes = !isNode && !isLink(item);
  /** @type {(each: number, isAlternate: boolean) => void} */
  const light = (each, isAlternate) => {
    if (!existsIn(each, step)) return;
    lit.items.add(each);
    if (isLink(each)) {
      if (isAlternate) lit.alternates.add(each);
      if (!isAlternate) lit.links.set(each, (lit.links.get(each) ?? 0) + 1);
      return;
    }
    if (hasOwnRoutes) endsOf(each).forEach((node) => lit.stops.add(node));
    for (const used of partsOf(each)) {
      light(used, isAlternate || (hasOwnRoutes && alternateItems.has(each)));
    }
  };
  if (isNode) {
    for (const each of endingAt(plan.sources[item], step)) {
      if (partsOf(each).some(isLink)) light(each, false);
      if (isLink(each)) lit.items.add(each);
    }
  } else {
    for (const each of isLink(item) ? [item, ...usersOf(item)] : [item]) light(each, false);
  }
  return lit;
}
