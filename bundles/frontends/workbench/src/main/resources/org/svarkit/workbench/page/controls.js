// The plain controls of which forms and screens are made.
import {h} from 'preact';
import {useEffect, useId, useRef, useState} from 'preact/hooks';
import {sentence} from './words.js';

/** @import {ComponentChildren} from 'preact' */

/** @param {string} text @param {() => unknown} onClick @param {import('preact').JSX.ButtonHTMLAttributes<HTMLButtonElement>} more */
export const button = (text, onClick, more = {}) => h('button', {type: 'button', onClick, ...more}, text);

/** @param {string} what @param {() => unknown} onClick */
export const removeButton = (what, onClick) => button('×', onClick, {class: 'icon', 'aria-label': `Remove ${what}`, title: `Remove ${what}`});

/** @param {string | undefined} problem */
export const faultNote = problem => (problem ? h('p', {class: 'fault', role: 'alert'}, problemText(problem)) : null);

/** Lines after the first quote a formula, and point into it. @param {string} problem */
export function problemText(problem) {
  const [first = '', ...quoted] = problem.split('\n');
  return [sentence(first), quoted.length > 0 && h('code', {class: 'quoted'}, quoted.join('\n'))];
}

/**
 * @param {{value: string, choices: (string | string[])[], onChange: (value: string) => void,
 *   label?: string, id?: string, none?: string, class?: string}} props a choice is a word, or a value and its text; `none` words the empty one
 */
export function Select({value, choices, onChange, label, id, none, class: className}) {
  const pairs = choices.map(choice => (typeof choice === 'string' ? [choice, choice] : choice));
  if (none !== undefined) pairs.unshift(['', none]);
  if (!pairs.some(([own]) => own === value)) pairs.push([value, value]);
  return h('select', {
    id, value, class: className, 'aria-label': id ? undefined : label,
    onChange: (/** @type {Event} */ event) => onChange(/** @type {HTMLSelectElement} */ (event.target).value),
    // In a menu of actions, such as "Add…", a key must open the list and not take its first entry.
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      if (!none?.endsWith('…') || event.ctrlKey || event.metaKey || event.altKey || !/^(Arrow\w+|\S)$/.test(event.key)) return;
      event.preventDefault();
      /** @type {HTMLSelectElement} */ (event.target).showPicker?.();
    },
  }, pairs.map(([own, text]) => h('option', {key: own, value: own}, text)));
}

/**
 * Text counts when the user leaves the box or presses Enter, or at once where `isReady` says so.
 * @param {{value: string, onChange: (text: string) => void, label?: string, id?: string, placeholder?: string, class?: string,
 *   isReady?: (text: string) => boolean, onPaste?: (text: string) => boolean, onStep?: (by: number) => void}} props
 *   `onPaste` tells whether it has dealt with the text, and `onStep` answers the arrow keys
 */
export function TextInput({value, onChange, label, id, placeholder, class: className, isReady, onPaste, onStep}) {
  const [typed, setTyped] = useState(/** @type {string | undefined} */ (undefined));
  // An undo, or an edit of the file, replaces what is being typed.
  const own = useRef(false);
  useEffect(() => {
    if (!own.current) setTyped(undefined);
    own.current = false;
  }, [value]);

  /** @param {HTMLInputElement} input */
  function commit(input) {
    setTyped(undefined);
    if (input.value !== value) onChange(input.value);
  }

  return h('input', {
    type: 'text', id, placeholder, class: className, value: typed ?? value, spellcheck: false, autocomplete: 'off',
    'aria-label': id ? undefined : label, 'data-typing': typed !== undefined && typed !== value ? '' : undefined,
    onInput: ({currentTarget: input}) => {
      setTyped(input.value);
      if (!isReady?.(input.value)) return;
      own.current = input.value !== value;
      onChange(input.value);
    },
    onBlur: event => typed !== undefined && commit(event.currentTarget),
    onKeyDown: event => {
      if (event.key === 'Enter') commit(event.currentTarget);
      if (event.key === 'Escape') setTyped(undefined);
      if (onStep && (event.key === 'ArrowUp' || event.key === 'ArrowDown')) {
        event.preventDefault();
        setTyped(undefined);
        onStep(event.key === 'ArrowUp' ? 1 : -1);
      }
    },
    onPaste: event => {
      if (!onPaste?.(event.clipboardData?.getData('text/plain') ?? '')) return;
      event.preventDefault();
      setTyped(undefined);
    },
  });
}

/** @param {string} text @param {boolean} checked @param {(checked: boolean) => void} onChange */
export const checkbox = (text, checked, onChange) =>
  h('label', {class: 'check'}, h('input', {type: 'checkbox', checked, onChange: event => onChange(event.currentTarget.checked)}), text);

/** @param {string} label @param {string} value @param {(text: string) => void} onInput */
export const searchBox = (label, value, onInput) =>
  h('input', {type: 'search', 'aria-label': label, placeholder: label, value, onInput: event => onInput(event.currentTarget.value)});

/** @param {{title: string, onClose: () => void, children?: ComponentChildren}} props */
export function Dialog({title, onClose, children}) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    ref.current?.showModal();
    ref.current?.querySelector('input')?.focus();
    return () => void setTimeout(() => opener instanceof HTMLElement && opener.focus());
  }, []);
  return h('dialog', {ref, onClose, 'aria-labelledby': id},
    h('div', {class: 'row spread'}, h('h2', {id}, title), button('Close', onClose)),
    children);
}
