// The controls above the map: layers, periods or slots, finding by name, and zoom.

/**
 * The node of that name, or the item of that id, or else the first node whose name holds the text.
 * @param {string} text
 */
function itemNamed(text) {
  const wanted = text.trim().toLowerCase();
  const names = plan.names.map((name) => name.toLowerCase());
  if (names.includes(wanted)) return nodeSheet.first + names.indexOf(wanted);
  for (const {columns, first} of plan.sheets) {
    const ids = columns.find(({name}) => name === 'id')?.cells ?? [];
    const row = ids.findIndex((id) => String(id).toLowerCase() === wanted);
    if (row >= 0) return first + row;
  }
  const node = names.findIndex((name) => name.includes(wanted));
  return node >= 0 ? nodeSheet.first + node : undefined;
}

class Toolbar {
  /**
   * @param {Actions} actions
   * @param {Camera} camera
   */
  constructor(actions, camera) {
    this.layers =
        new Switch('Layer', plan.layers.map(({name}) => name), (layer) => actions.showLayer(layer));
    this.slider = html(
        'input',
        {type: 'range', min: 0, max: plan.stepNames.length, 'aria-label': 'Period or slot'});
    this.slider.addEventListener('input', () => actions.showStep(this.slider.valueAsNumber));
    this.stepName = html('output');
    const stepBy = (/** @type {number} */ change) => () =>
        actions.showStep(this.slider.valueAsNumber + change);
    const stepper = html(
        'div', {class: 'stepper'}, button('‹', stepBy(-1), 'Previous step'), this.slider,
        button('›', stepBy(1), 'Next step'), this.stepName);

    this.finder = html('input', {
      type: 'search',
      list: 'names',
      placeholder: 'Find a name or id',
      'aria-label': 'Find on the map'
    });
    this.finder.addEventListener('input', () => this.finder.setCustomValidity(''));
    this.finder.addEventListener('focus', () => this.finder.select());
    this.finder.addEventListener('change', () => this.find(actions));
    this.finder.addEventListener('keydown', ({key}) => key === 'Enter' && this.find(actions));
    const names =
        html('datalist', {id: 'names'}, ...plan.names.map((value) => html('option', {value})));

    this.enlarge = button('Enlarge', () => {
      this.enlarge.textContent = part('#map').classList.toggle('enlarged') ? 'Shrink' : 'Enlarge';
    });
    const zoom = html(
        'div', {class: 'zoom'}, button('−', () => camera.zoom(1 / 1.5), 'Zoom out'),
        button('+', () => camera.zoom(1.5), 'Zoom in'), button('Fit', () => camera.fit()),
        this.enlarge);
    this.element = html('div', {class: 'toolbar'}, this.layers.element, this.finder, names, zoom);
    if (plan.stepNames.length > 0) this.element.append(stepper);
  }

  /** @param {Actions} actions */
  find(actions) {
    if (this.finder.value.trim() === '') return;
    const item = itemNamed(this.finder.value);
    if (item !== undefined) return actions.visit(item);
    this.finder.setCustomValidity('Nothing has this name or id.');
    if (document.activeElement === this.finder) this.finder.reportValidity();
  }

  /** @param {State} state */
  show({layer, step}) {
    this.layers.show(layer);
    this.slider.valueAsNumber = step;
    this.stepName.value = step > 0 ? plan.stepNames[step - 1] : 'Whole plan';
    this.slider.setAttribute('aria-valuetext', this.stepName.value);
  }
}
