// The shapes that several modules share. Those of the service's answers follow docs/service.md.

type Json = null | boolean | number | string | Json[] | JsonObject;
interface JsonObject { [key: string]: Json }
type Path = (string | number)[];

/** A JSON Schema, with the keywords that methods declare for forms. */
interface Schema {
  type?: string | string[];
  enum?: string[];
  anyOf?: Schema[];
  allOf?: Schema[];
  $ref?: string;
  if?: {properties: {method: {const: string}}};
  then?: Schema;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  definitions?: Record<string, Schema>;
  required?: string[];
  description?: string;
  default?: Json;
  minimum?: number;
  maximum?: number;
  'x-common'?: boolean;
  'x-editor'?: 'order' | 'restrictions' | 'shock-names' | 'path';
  'x-refers'?: string;
}

interface MethodInfo { method: string; kind: string; summary: string; source: string; example: string }
interface Registry { schema: Schema; methods: MethodInfo[] }

/** What every control of a form gets. A value of undefined is a key that is left out. */
interface Control {
  schema: Schema;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
  path: Path;
  label: string;
  /** The id of the element that the field's label names. */
  id?: string;
}

/** What the editor of an option gets that also reads or changes the options beside it. */
interface Editor {
  options: JsonObject;
  onChange: (options: JsonObject) => void;
  option: string;
  /** The option that names the shocks, if there is one. */
  namesOption: string | undefined;
  schema: Schema;
  path: Path;
}

interface Fault { key: string; problem: string }
interface Warning { code: string; message: string }
interface Series { name: string; label?: string; values: (number | null)[] }
interface Dataset { frequency: string; dates: (string | number)[]; series: Series[]; methods: string[]; warnings: Warning[] }

interface Axis { name: string; labels: (string | number)[] }
interface LabelledArray { axes: Axis[]; chart: string; title: string; values?: Json[] }
interface Progress { task: string; done: number; total: number }

interface Run {
  id: string;
  /** Tells the analysis, files and plugins that it was run on. */
  key: string;
  /** The same, without the keys that change no number. */
  numbersKey: string;
  /** False for the estimate that comes before the bands. */
  isFinal: boolean;
  text: string;
  seconds: number;
  /** With the axes of all arrays, and the values of few. */
  results: JsonObject;
}

interface Pin { label: string; text: string; id: string; isShown: boolean }

interface OpenFile {
  name: string;
  text: string;
  /** The text and the version of the file when it was last opened or saved; empty for a new one. */
  saved: string;
  version: string;
  pins: Pin[];
}
interface Draft extends OpenFile { time: number }

interface Transformation { id: string; label: string; formula: string; unit?: string }
interface Role { name: string; ask: string; unit?: string; guesses: [pattern: string, transformation: string][] }
interface Starts { transformations: Transformation[]; questions: string[]; examples: {name: string; title: string; question: string}[] }
interface Folder { path: string; files: {name: string; stamp: string}[]; version: string; plugins: string[] }

interface Table { header: string[]; label_columns: number; rows: {text: string; interval: string}[][]; note: string }
interface Tile { name: string; marks: string; readings: [name: string, texts: string][] }
interface PanelGrid {
  part: string; columns: number; width: number; height: number; plot: [left: number, top: number, right: number, bottom: number];
  axis: string; labels: string[]; panels: Tile[]; legend: {label: string; marks: string}[]; notes: string[]; font: string; background: string;
}

interface State {
  /** Whether the registry, the drafts and the file in the address have been fetched. */
  isReady: boolean;
  folder?: Folder;
  registry?: Registry;
  starts?: Starts;
  drafts: Draft[];
  /** Why the service does not answer. */
  outage: string;
  /** The outcome of the user's last action. */
  notice?: {text: string; isFault: boolean};

  file?: OpenFile;
  /** The last text that was valid JSON. */
  analysis: JsonObject;
  syntaxFault: string;
  past: string[];
  future: string[];
  /** The file's version on disk, if it has changed there while it has unsaved changes here. */
  conflict: string;

  data?: Dataset;
  dataFault?: Fault;
  run?: Run;
  phase: 'idle' | 'running' | 'done' | 'stopped' | 'failed';
  progress?: Progress;
  fault?: Fault;
  /** Those of figures and tables, which cost no results. */
  presentationFaults: Fault[];

  step: string;
  tab: string;
  question: number;
  showsFile: boolean;
}

interface Window {
  trustedTypes?: {createPolicy(name: string, rules: {createHTML(text: string): string}): {createHTML(text: string): string}};
}
