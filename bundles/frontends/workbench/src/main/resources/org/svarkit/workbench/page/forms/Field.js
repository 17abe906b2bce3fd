// Makes a form from a schema: a field for each option, with the control that its type or its declared editor calls for.
import {h} from 'preact';
import {useId, useState} from 'preact/hooks';
import {button, faultNote, removeButton, Select, TextInput} from '../controls.js';
import {MatrixEditor} from '../editors/MatrixEditor.js';
import {OrderEditor} from '../editors/OrderEditor.js';
import {PathEditor} from '../editors/PathEditor.js';
import {RestrictionsEditor} from '../editors/RestrictionsEditor.js';
import {asList, asObject, asStep, asText, get, isObject, withItem, withKey} from '../json/values.js';
import {faultUnder} from '../state/faults.js';
import {namesOf} from '../state/names.js';
import {heading} from '../words.js';
import {ChoiceInput, JsonInput, NumberInput, NumbersInput, TruthInput, WordInput, WordsInput} from './inputs.js';
import {MethodChooser} from './MethodChooser.js';
import {blank, commonKeys, fits, formName, formsOf, infoOf, isNumeric, kindOf, methodOf, optionWith, typesOf} from './schema.js';

/** @import {ComponentChildren, FunctionComponent} from 'preact' */

/** @param {Schema} schema @returns {FunctionComponent<Control>} */
function controlOf(schema) {
  const {items = {}} = schema;
  if (kindOf(schema)) return StepForm;
  if (schema.anyOf) return Alternatives;
  if (schema.enum || (schema.type === 'string' && namesOf(schema['x-refers']).length > 0)) return ChoiceInput;
  if (schema.type === 'boolean') return TruthInput;
  if (isNumeric(schema)) return NumberInput;
  if (schema.type === 'object') return schema.properties ? Group : NamedEntries;
  if (schema.type !== 'array') return typesOf(schema).includes('string') && !typesOf(schema).includes('object') ? WordInput : JsonInput;
  if (isNumeric(items)) return NumbersInput;
  if (items.items && typesOf(items.items).includes('null')) return MatrixEditor;
  return items.enum || (items.type === 'string' && (schema['x-refers'] || items['x-refers'])) ? WordsInput : Entries;
}

/** @param {Control} control */
const controlFor = control => h(controlOf(control.schema), control);

/** Controls that are made of fields, which show the faults under them. @param {Schema} schema */
const isComposite = schema => [StepForm, Group, NamedEntries, Entries].some(control => control === controlOf(schema));

/** The form that a value has. @param {Schema} schema @param {Json | undefined} value */
const formOf = (schema, value) => formsOf(schema).find(form => fits(form, value ?? schema.default)) ?? formsOf(schema)[0] ?? schema;

/** The fault that no field further down will show. @param {Control} control */
function ownFault({schema, value, path}) {
  const fault = faultUnder(path);
  const form = formOf(schema, value);
  const [next] = fault?.rest ?? [];
  if (next === undefined || !isComposite(form)) return kindOf(form) ? undefined : fault?.problem;
  return kindOf(form) || form.properties || get(value, [next]) !== undefined ? undefined : fault?.problem;
}

/** @param {Control & {children?: ComponentChildren}} props children take the place of the control */
export function Field({children, ...control}) {
  const id = useId();
  const {schema, label, path, value} = control;
  const problem = children ? faultUnder(path)?.problem : ownFault(control);
  const isGroup = Boolean(children) || isComposite(formOf(schema, value)) || controlOf(schema) === MatrixEditor;
  const isBeside = !children && (isNumeric(schema) || schema.type === 'boolean');
  const repeatsName = schema.description?.toLowerCase() === `the ${label.toLowerCase()}.`;
  const help = h('p', {class: 'help', id: `${id}-help`}, !repeatsName && schema.description);
  // Under a method's whole form, the help would be far from the name that it explains.
  const isStep = Boolean(kindOf(schema));
  return h('div', {
    class: `field${problem ? ' faulty' : ''}${isBeside ? ' beside' : ''}`, 'data-key': path.join('.'),
    role: 'group', 'aria-labelledby': `${id}-name`, 'aria-describedby': `${id}-help`,
  },
  isGroup ? h('span', {class: 'name', id: `${id}-name`}, label) : h('label', {class: 'name', id: `${id}-name`, for: id}, label),
  isStep && help,
  children ?? controlFor({...control, id: isGroup ? undefined : id}),
  faultNote(problem),
  !isStep && help);
}

/**
 * The fields of an object: the common ones, those that are set or at fault, and on request all others.
 * @param {{schema: Schema, options: JsonObject, onChange: (options: JsonObject) => void, path: Path, shown?: string[], omitted?: string[]}} props
 */
export function Options({schema, options, onChange, path, shown = commonKeys(schema), omitted = []}) {
  const [showsAll, setShowsAll] = useState(false);
  // A field must not vanish from under the user who has just cleared it.
  const [used] = useState(new Set());
  const properties = schema.properties ?? {};
  const namesOption = optionWith(schema, 'order') ?? optionWith(schema, 'restrictions') ? optionWith(schema, 'shock-names') : undefined;
  const faulty = faultUnder(path)?.rest[0];
  const keys = Object.keys(properties).filter(key => !['method', 'provider', namesOption, ...omitted].includes(key));
  if (!showsAll) keys.filter(key => shown.includes(key) || key in options || key === faulty).forEach(key => used.add(key));
  const first = [...new Set([...shown.filter(key => keys.includes(key)), ...keys.filter(key => used.has(key))])];
  const rest = keys.filter(key => !first.includes(key));
  const unknown = Object.keys(options).filter(key => !Object.hasOwn(properties, key) && !omitted.includes(key));

  /** @param {string} key */
  function field(key) {
    const own = get(options, [key]);
    const option = Object.hasOwn(properties, key) ? properties[key] ?? {} : {description: 'This key is not known here. Clear it to remove it.'};
    const Editor = {order: OrderEditor, restrictions: RestrictionsEditor, path: PathEditor, 'shock-names': undefined, none: undefined}[option['x-editor'] ?? 'none'];
    const place = [...path, key];
    return h(Field, {key, schema: option, value: own, path: place, label: heading(key), onChange: value => onChange(withKey(options, key, value))},
      Editor && h(Editor, {options, onChange, option: key, namesOption, schema: option, path: place}));
  }

  return h('div', {class: 'options'},
    [...unknown, ...first].map(field),
    namesOption && faultNote(faultUnder([...path, namesOption])?.problem),
    rest.length > 0 && button(showsAll ? 'Fewer options' : `${rest.length} more option${rest.length > 1 ? 's' : ''}`, () => setShowsAll(!showsAll), {class: 'link', 'aria-expanded': showsAll}),
    (showsAll ? rest : []).map(field));
}

/** A method, and its options. @param {Control & {onRemove?: () => void}} props */
export function StepForm({schema, value, onChange, path, label, onRemove}) {
  const kind = kindOf(schema) ?? '';
  const step = asStep(value ?? schema.default);
  const method = methodOf(kind, step);
  const fault = faultUnder(path);
  const isOwn = fault && (!method || !Object.hasOwn({...method.schema.properties, ...step}, fault.rest[0] ?? '') || ['method', 'provider'].includes(asText(fault.rest[0])));
  const remove = onRemove ?? (value !== undefined && path.length > 1 && schema.default === undefined ? () => onChange(undefined) : undefined);
  return h('div', {class: `step${isOwn ? ' faulty' : ''}`, 'data-step': path.join('.')},
    h('div', {class: 'row'},
      h(MethodChooser, {kind, step, path, label, onChoose: onChange}),
      remove && removeButton(label.toLowerCase(), remove)),
    isOwn && faultNote(fault.problem),
    method && h(Options, {key: method.name, schema: method.schema, options: step, onChange, path}),
    method && h('p', {class: 'help source'}, 'Source: ', infoOf(method)?.source));
}

/** @param {Control} control */
function Alternatives(control) {
  const {schema, value, onChange, label} = control;
  const forms = formsOf(schema);
  const [wanted, setWanted] = useState(0);
  const found = forms.findIndex(form => fits(form, value ?? schema.default));
  const index = found < 0 ? wanted : found;
  const form = forms[index] ?? {};
  if (forms.length === 1) return controlFor({...control, schema: {...form, default: schema.default}});

  /** @param {string} choice */
  function choose(choice) {
    const next = forms[Number(choice)] ?? {};
    setWanted(Number(choice));
    onChange(next.items && fits(next.items, value) ? [value ?? null] : fits(next, schema.default) ? undefined : blank(next));
  }

  return h('div', {class: `alternatives${isComposite(form) ? '' : ' row'}`},
    h(Select, {label: `${label}: given as`, value: String(index), choices: forms.map((own, k) => [String(k), formName(own)]), onChange: choose}),
    controlFor({...control, schema: {...form, default: fits(form, schema.default) ? schema.default : undefined}}));
}

/** An object with fixed keys. @param {Control} control */
function Group({schema, value, onChange, path, label}) {
  if (!isObject(value) && schema.default === undefined) return button(`Set ${label.toLowerCase()}`, () => onChange(blank(schema)), {class: 'add'});
  const fault = faultUnder(path);
  const [key] = fault?.rest ?? [];
  return h('div', {class: 'card'},
    value !== undefined && removeButton(label.toLowerCase(), () => onChange(undefined)),
    key !== undefined && !Object.hasOwn({...schema.properties, ...asObject(value)}, key) && faultNote(fault?.problem),
    h(Options, {schema, options: asObject(value ?? schema.default), onChange, path}));
}

/** A list with a control for each entry. @param {Control} control */
function Entries({schema, value, onChange, path, label}) {
  const entries = asList(value ?? schema.default);
  const item = {'x-refers': schema['x-refers'], ...schema.items};
  /** @param {Json[]} list */
  const set = list => onChange(list.length > 0 || asList(schema.default).length > 0 ? list : undefined);
  const isTyped = controlOf(item) === WordInput;
  return h('div', {class: 'entries'},
    entries.map((entry, index) => {
      /** @type {Control} */
      const control = {schema: item, value: entry, path: [...path, index], label: `${label} ${index + 1}`, onChange: next => set(withItem(entries, index, next))};
      const removesItself = [Group, StepForm].some(own => own === controlOf(item));
      return h('div', {key: index},
        h('div', {class: 'row'}, controlFor(control), !removesItself && removeButton(control.label.toLowerCase(), () => control.onChange(undefined))),
        faultNote(ownFault(control)));
    }),
    isTyped
      ? controlFor({schema: {...item, default: 'Add…'}, value: undefined, path, label: `Add to ${label.toLowerCase()}`, onChange: next => next !== undefined && set([...entries, next])})
      : button('Add', () => set([...entries, blank(item)]), {class: 'add', 'aria-label': `Add to ${label.toLowerCase()}`}));
}

/** An object whose keys are the user's names. @param {Control} control */
function NamedEntries({schema, value, onChange, path, label}) {
  const entries = asObject(value ?? schema.default);
  const item = typeof schema.additionalProperties === 'object' ? schema.additionalProperties : {};
  const known = namesOf(schema['x-refers']).filter(name => !Object.hasOwn(entries, name));
  /** @param {JsonObject} next */
  const set = next => onChange(Object.keys(next).length > 0 ? next : undefined);
  /** @param {string} name */
  const isFree = name => name !== '' && !Object.hasOwn(entries, name);
  /** @param {string} name */
  const add = name => void (isFree(name) && set({...entries, [name]: blank(item)}));
  return h('div', {class: 'entries'},
    Object.entries(entries).map(([name, entry], index) => {
      /** @type {Control} */
      const control = {schema: item, value: entry, path: [...path, name], label: `${label}: ${name}`, onChange: next => set(withKey(entries, name, next))};
      /** @param {string} next */
      const rename = next => void (isFree(next) && set(Object.fromEntries(Object.entries(entries).map(([key, own]) => [key === name ? next : key, own]))));
      return h('div', {key: index, 'data-key': control.path.join('.')},
        h('div', {class: controlOf(item) === Group ? 'stack' : 'row named'},
          h(TextInput, {label: `${label}: name ${index + 1}`, value: name, onChange: rename}),
          controlFor(control),
          controlOf(item) !== Group && removeButton(name, () => control.onChange(undefined))),
        faultNote(ownFault(control)));
    }),
    known.length > 0
      ? h(Select, {label: `Add to ${label.toLowerCase()}`, value: '', none: 'Add…', choices: known, onChange: add})
      : h(TextInput, {label: `Add to ${label.toLowerCase()}`, value: '', placeholder: 'Add a name…', onChange: add}));
}
