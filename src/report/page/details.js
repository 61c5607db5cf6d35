// The panel under the map: the figures of the selected item, and what it leads to.

const mostRelativesShown = 8;

function usageHint() {
  const key = (/** @type {string} */ text) => html('kbd', {}, text);
  return html(
      'p', {class: 'hint'},
      'Click the map or any row to see figures and routes. Drag to pan, and scroll to zoom. Keys: ',
      key('M'), ' map, then arrows, ', key('+'), ' ', key('−'), ' zoom, ', key('N'), ' next line; ',
      key('/'), ' find; ', key('Esc'), ' clear.');
}

/**
 * What the halos on the map stand for.
 * @param {Highlight} lit
 */
function routeNote({item, links, alternates}) {
  if (alternates.size > 0) return plan.alternateNote;
  if (links.size === 0) return endsOf(item).length === 2 ? 'The plan holds no route for it.' : '';
  if (sheetOf(item) === nodeSheet) return 'Yellow: the routes that start or end here.';
  return isLink(item) && links.size > 1 ?
      'Yellow: the routes that cross it, wider where more of them run.' :
      '';
}

class Details {
  /** @param {Actions} actions */
  constructor(actions) {
    this.actions = actions;
    this.element = html(
        'aside', {id: 'details', tabindex: -1, 'aria-label': 'Selection', 'aria-live': 'polite'});
  }

  /**
   * @param {State} state
   * @param {Highlight} [highlight]
   */
  show({step}, highlight) {
    // The button that has the focus is about to go.
    if (this.element.contains(document.activeElement)) this.element.focus({preventScroll: true});
    this.element.scrollTop = 0;
    if (!highlight) return this.element.replaceChildren(usageHint());
    const {item} = highlight;
    const sheet = sheetOf(item);
    const title = html('h2', {}, html('small', {}, capitalised(sheet.noun)), ' ', nameOf(item));
    const figures =
        sheet.columns.filter(({name}) => !['source', 'target', 'name'].includes(name))
            .map((column) => ({name: column.name, text: cellText(column, item - sheet.first)}))
            .filter(({text}) => text !== '')
            .map(({name, text}) => html('div', {}, html('dt', {}, name), html('dd', {}, text)));
    this.element.replaceChildren(
        html('header', {}, title, button('×', () => this.actions.select(), 'Clear the selection')),
        html('dl', {}, ...figures), html('p', {class: 'hint'}, routeNote(highlight)),
        ...relativesOf(item, step).map((group) => this.relatives(item, group)));
  }

  /**
   * @param {number} item
   * @param {{sheet: Sheet, items: number[]}} group
   */
  relatives(item, {sheet, items}) {
    const count = `${readable(items.length)} ${sheet.noun}${items.length > 1 ? 's' : ''}`;
    const all = button(count, () => this.actions.list(sheet, items, item));
    all.title = 'List them in the table';
    const first = items.slice(0, mostRelativesShown)
                      .map((each) => button(nameOf(each), () => this.actions.visit(each)));
    return html('div', {class: 'relatives'}, all, html('div', {}, ...first));
  }
}
