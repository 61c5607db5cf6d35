// Every table of the plan, to search and sort. Only one page of rows is ever in the document.

const rowsInAPage = 12;
const collator = new Intl.Collator('en', {numeric: true});

/** One table, with how it is sorted. */
class Listing {
  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    this.sortedBy =
        sheet.columns.find(({name}) => ['load', 'airtime', 'load change'].includes(name));
    this.isFalling = true;
    /** @type {string[]} */
    this.texts = [];
  }

  /**
   * Figures start with the highest, and names with A.
   * @param {Column} column
   */
  sortBy(column) {
    this.isFalling = column === this.sortedBy ? !this.isFalling : isNumeric(column);
    this.sortedBy = column;
  }

  /** @param {number} row */
  textOf(row) {
    this.texts[row] ??= [
      ...this.sheet.columns.map((column) => cellText(column, row)),
      ...endsOf(this.sheet.first + row).map((node) => plan.names[node]),
    ].join('\n').toLowerCase();
    return this.texts[row];
  }

  /**
   * The rows that hold every word of the query, in order. Blank cells come last.
   * @param {string} query
   * @param {number[]} [items] Only among these.
   */
  rows(query, items) {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const all =
        items?.map((item) => item - this.sheet.first) ?? [...Array(this.sheet.count).keys()];
    const found = all.filter((row) => words.every((word) => this.textOf(row).includes(word)));
    const cells = this.sortedBy?.cells;
    if (!cells) return found;
    return found.sort((first, second) => {
      const [one, other] = [cells[first], cells[second]];
      if (one === null || other === null) return Number(one === null) - Number(other === null);
      const rise = typeof one === 'number' && typeof other === 'number' ?
          one - other :
          collator.compare(String(one), String(other));
      return this.isFalling ? -rise : rise;
    });
  }
}

/** @param {Column} column */
function isNumeric({cells}) {
  return typeof cells.find((cell) => cell !== null) === 'number';
}

/**
 * A load has a bar behind it.
 * @param {Column} column
 * @param {number} row
 */
function tableCell(column, row) {
  const text = cellText(column, row);
  const cell = column.cells[row];
  if (typeof cell !== 'number') return html('td', text.length > 24 ? {title: text} : {}, text);
  const made = html('td', {class: 'number'}, text);
  if (column.isShare && !column.isChange)
    made.style.setProperty('--share', `${clamp(100 * cell, 0, 100)}%`);
  return made;
}

class Tables {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.listings = plan.sheets.filter(({count}) => count > 0).map((sheet) => new Listing(sheet));
    this.listing = this.listings[0];
    /** @type {number[]|undefined} The items that the table is narrowed to. */
    this.scope = undefined;
    /** @type {number[]} */
    this.rows = [];
    this.page = 0;
    /** @type {number|undefined} */
    this.selected = undefined;

    const titles = this.listings.map(({sheet}) => capitalised(sheet.name));
    this.tabs = new Switch('Table', titles, (index) => this.open(this.listings[index].sheet));
    this.search = html(
        'input',
        {type: 'search', placeholder: 'Search this table', 'aria-label': 'Search this table'});
    this.search.addEventListener('input', () => this.update());
    this.scopeButton = button('', () => this.open(this.listing.sheet));
    this.scopeButton.className = 'scope';
    this.head = html('tr');
    this.body = html('tbody');
    this.range = html('output');
    this.previous = button('‹', () => this.turn(-1), 'Previous page');
    this.next = button('›', () => this.turn(1), 'Next page');
    element.append(
        html('div', {class: 'toolbar'}, this.tabs.element),
        html(
            'div', {class: 'toolbar'}, this.search, this.scopeButton,
            html('div', {class: 'pager'}, this.range, this.previous, this.next)),
        html('div', {class: 'scroll'}, html('table', {}, html('thead', {}, this.head), this.body)));
    element.hidden = !this.listing;
    if (this.listing) this.open(this.listing.sheet);
  }

  /**
   * @param {Sheet} sheet
   * @param {number[]} [items] Only these, which belong to `owner`.
   * @param {number} [owner]
   */
  open(sheet, items, owner) {
    const index = this.listings.findIndex((listing) => listing.sheet === sheet);
    this.listing = this.listings[index];
    this.tabs.show(index);
    this.scope = items;
    this.scopeButton.hidden = owner === undefined;
    if (owner !== undefined)
      this.scopeButton.textContent = `Only of ${sheetOf(owner).noun} ${nameOf(owner)} ×`;
    this.search.value = '';
    this.head.replaceChildren(...sheet.columns.map((column) => {
      const sorter = button(column.name, () => {
        this.listing.sortBy(column);
        this.update();
      });
      return html('th', isNumeric(column) ? {class: 'number'} : {}, sorter);
    }));
    this.update();
  }

  /**
   * Turns to the row of an item, unless that would undo a search.
   * @param {number|undefined} item
   */
  follow(item) {
    this.selected = item;
    if (item === undefined) return;
    const sheet = sheetOf(item);
    const position = () =>
        sheet === this.listing.sheet ? this.rows.indexOf(item - sheet.first) : -1;
    if (position() < 0 && this.search.value === '') this.open(sheet);
    if (position() >= 0) this.turn(Math.floor(position() / rowsInAPage) - this.page);
  }

  update() {
    const {sheet, sortedBy, isFalling} = this.listing;
    sheet.columns.forEach((column, index) => {
      const order = isFalling ? 'descending' : 'ascending';
      this.head.children[index].setAttribute('aria-sort', column === sortedBy ? order : 'none');
    });
    this.rows = this.listing.rows(this.search.value, this.scope);
    this.page = 0;
    this.drawPage();
  }

  /**
   * Returns whether there was such a page.
   * @param {number} pages
   */
  turn(pages) {
    const page = this.page + pages;
    if (pages === 0 || page < 0 || page * rowsInAPage >= this.rows.length) return false;
    this.page = page;
    this.drawPage();
    return true;
  }

  drawPage() {
    const {sheet} = this.listing;
    const start = this.page * rowsInAPage;
    const shown = this.rows.slice(start, start + rowsInAPage);
    this.body.replaceChildren(...shown.map((row, index) => {
      const item = sheet.first + row;
      const attributes = {
        'data-item': item,
        tabindex: index === 0 ? 0 : -1,
        'aria-current': String(item === this.selected)
      };
      return html('tr', attributes, ...sheet.columns.map((column) => tableCell(column, row)));
    }));
    this.range.value = shown.length === 0 ?
        'No row matches' :
        `${readable(start + 1)}–${readable(start + shown.length)} of ${readable(this.rows.length)}`;
    // Not `disabled`, which would drop the focus.
    this.previous.setAttribute('aria-disabled', String(start === 0));
    this.next.setAttribute('aria-disabled', String(start + rowsInAPage >= this.rows.length));
  }

  /**
   * Moves the focus to the next row of any table, and on to the next page of this one.
   * @param {Element} row
   * @param {1|-1} direction
   */
  moveFocus(row, direction) {
    let next = direction > 0 ? row.nextElementSibling : row.previousElementSibling;
    if (!next && row.parentElement === this.body && this.turn(direction)) {
      next = direction > 0 ? this.body.firstElementChild : this.body.lastElementChild;
    }
    if (next instanceof HTMLElement) next.focus();
  }
}
