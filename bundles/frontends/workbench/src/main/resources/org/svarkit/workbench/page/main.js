import {h, render} from 'preact';
import {App} from './screens/App.js';
import {followData} from './state/dataset.js';
import {followDrafts} from './state/drafts.js';
import {resume} from './state/files.js';
import {followFolder} from './state/folder.js';
import {followAnalysis} from './state/runs.js';

render(h(App, null), document.body);
followData();
followAnalysis();
followDrafts();
void followFolder(resume);
