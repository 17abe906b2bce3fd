// The order of the variables, by dragging or with the arrow keys. Each shock's name moves with its variable.
import {h} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import {button, TextInput} from '../controls.js';
import {asTexts, moved, withItem, without} from '../json/values.js';
import {variableNames} from '../state/names.js';
import {faultUnder} from '../state/faults.js';

/** @param {Editor} props */
export function OrderEditor({options, onChange, option, namesOption, path}) {
  const list = useRef(/** @type {HTMLOListElement | null} */ (null));
  const [drag, setDrag] = useState(/** @type {{from: number, to: number} | undefined} */ (undefined));
  const [focused, setFocused] = useState(-1);
  const order = option in options ? asTexts(options[option]) : variableNames();
  const given = namesOption && namesOption in options ? asTexts(options[namesOption]) : undefined;
  const names = order.map((variable, index) => given?.[index] ?? variable);

  // An element that moves in the document loses the focus.
  useLayoutEffect(() => {
    list.current?.querySelectorAll('button')[focused]?.focus();
    setFocused(-1);
  }, [focused]);

  /** @param {number} from @param {number} to */
  function move(from, to) {
    if (from === to || to < 0 || to >= order.length) return;
    onChange({...options, [option]: moved(order, from, to), ...(namesOption && given && {[namesOption]: moved(names, from, to)})});
    setFocused(to);
  }

  /** @param {PointerEvent} event */
  function placeOf(event) {
    const box = list.current?.getBoundingClientRect() ?? {top: 0, height: 1};
    return Math.max(0, Math.min(order.length - 1, Math.floor(order.length * (event.clientY - box.top) / box.height)));
  }

  const places = order.map((_, index) => index);
  return h('div', null,
    h('ol', {
      ref: list, class: 'order',
      onPointerMove: (/** @type {PointerEvent} */ event) => drag && setDrag({...drag, to: placeOf(event)}),
      onPointerUp: () => {
        if (drag) move(drag.from, drag.to);
        setDrag(undefined);
      },
      onPointerCancel: () => setDrag(undefined),
    }, (drag ? moved(places, drag.from, drag.to) : places).map(index => h('li', {key: order[index], class: index === drag?.from ? 'dragged' : ''},
      h('button', {
        type: 'button', class: 'grip', 'aria-label': `${order[index]}, place ${index + 1} of ${order.length}. The arrow keys move it`,
        onPointerDown: (/** @type {PointerEvent} */ event) => {
          list.current?.setPointerCapture(event.pointerId);
          setDrag({from: index, to: index});
        },
        onKeyDown: (/** @type {KeyboardEvent} */ event) => {
          if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
          event.preventDefault();
          move(index, index + (event.key === 'ArrowUp' ? -1 : 1));
        },
      }, order[index]),
      namesOption && h(TextInput, {
        label: `The name of the shock to ${order[index]}`, value: names[index] ?? '',
        onChange: name => !names.includes(name || (order[index] ?? '')) && onChange({...options, [namesOption]: withItem(names, index, name || order[index])}),
      }),
      namesOption && h('small', null, 'shock')))),
    (faultUnder(path) ?? faultUnder([...path.slice(0, -1), namesOption ?? option]))
      && button('Start again from the model’s order', () => onChange(without(options, [option, namesOption ?? option])), {class: 'link'}));
}
