// Shows what the service has drawn or tabulated.
import {h} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';

/** The page's only markup from outside. The service's painter has escaped all text in it. */
const policy = window.trustedTypes?.createPolicy('drawing', {createHTML: marks => marks});

/** @param {{marks: string, font?: string}} props */
export function Marks({marks, font = 'Helvetica'}) {
  const ref = useRef(/** @type {SVGGElement | null} */ (null));
  useLayoutEffect(() => {
    if (ref.current) ref.current.innerHTML = policy?.createHTML(marks) ?? marks;
  }, [marks]);
  return h('g', {ref, class: 'marks', 'font-family': `'${font}', Arial, 'Liberation Sans', sans-serif`});
}

/** @param {{grid: PanelGrid, isOneOfMany: boolean}} props */
export function Panels({grid, isOneOfMany}) {
  return h('figure', null,
    (isOneOfMany || grid.part.includes(';')) && h('figcaption', null, grid.part),
    h('div', {class: 'panels', style: {gridTemplateColumns: `repeat(${grid.columns}, minmax(0, ${grid.width + 20}px))`, background: grid.background}},
      grid.panels.map((tile, index) => h(Panel, {key: index, grid, tile}))),
    h('p', {class: 'legend'}, grid.legend.map(({label, marks}) => h('span', null, h('svg', {width: 22, height: 12, 'aria-hidden': true}, h(Marks, {marks})), label))),
    grid.notes.map(note => h('p', {class: 'help'}, note)));
}

/** The pointer or the arrow keys show its values. @param {{grid: PanelGrid, tile: Tile}} props */
function Panel({grid: {width, height, plot: [left, top, right, bottom], labels, axis, font}, tile}) {
  const [at, setAt] = useState(-1);
  const slot = (right - left) / labels.length;
  /** @param {number} place */
  const show = place => setAt(Math.max(0, Math.min(labels.length - 1, place)));
  const isShown = at >= 0 && at < labels.length;
  return h('div', {class: 'panel'},
    h('svg', {
      viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': tile.name || 'Chart', tabindex: 0,
      onPointerMove: (/** @type {PointerEvent} */ event) => {
        const box = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
        show(Math.floor(((event.clientX - box.left) * width / box.width - left) / slot));
      },
      onKeyDown: (/** @type {KeyboardEvent} */ event) => {
        const place = {ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: labels.length}[event.key];
        if (place === undefined) return;
        event.preventDefault();
        show(place);
      },
      onPointerLeave: () => setAt(-1), onBlur: () => setAt(-1),
    }, h(Marks, {marks: tile.marks, font}), isShown && h('path', {class: 'cursor', d: `M${left + (at + 0.5) * slot} ${top}V${bottom}`})),
    isShown && h('div', {class: `reading-box ${at < labels.length / 2 ? 'right' : 'left'}`, role: 'status'},
      h('b', null, axis === 'date' ? labels[at] : `${axis} ${labels[at]}`),
      tile.readings.map(([name, texts]) => texts.split('|')[at] && h('div', null, `${name}: ${texts.split('|')[at]}`))));
}

/** @param {{table: Table, title: string}} props */
export function NumberTable({table: {header, label_columns: labels, rows, note}, title}) {
  return h('div', null,
    h('div', {class: 'scroll', tabindex: 0, role: 'group', 'aria-label': title}, h('table', {class: 'numbers'},
      h('thead', null, h('tr', null, header.map((text, column) => h('th', {scope: 'col', class: column < labels ? '' : 'right'}, text)))),
      h('tbody', null, rows.map(row => h('tr', null, row.map(({text, interval}, column) =>
        (column < labels ? h('th', {scope: 'row'}, text) : h('td', {class: 'right'}, text, interval && h('small', null, interval))))))))),
    note && h('p', {class: 'help'}, note));
}
